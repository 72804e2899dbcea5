package dev.patchbay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.support.RawSocket;
import dev.patchbay.support.RecoveryContract;
import dev.patchbay.support.Wait;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MemoryRecoveryTest extends RecoveryContract {
    @Override
    protected List<Patchbay> startNodes(Consumer<AppConfig> app) {
        return List.of(server.start(app));
    }

    @Override
    protected Duration shortWindow() {
        return WINDOW;
    }

    @Override
    protected void outlastShortWindow() {
        server.advance(WINDOW);
    }

    @Test
    void aLocalEmitThatCouldNotBeRecoveredIsRefused() {
        Namespace root = server.startRoot(config -> config.recovery(WINDOW));

        assertThatThrownBy(() -> root.local().emit("n")).hasMessageContaining("asVolatile()");
    }

    @Test
    void withNoRoomForItsSessionAClientGetsInWithoutOne() {
        server.start(app -> app.limits(limits -> limits.storedBytes(1)).namespace("/", root -> root.recovery(WINDOW)));

        assertThat(server.connect().welcome("pid")).isNull();
    }

    /** The clock stands still here, so a timer that was left set would keep the client and its call for good. */
    @Test
    void nothingKeepsAClientThatHasGoneOrItsFinishedCall() {
        AtomicReference<WeakReference<Client>> seen = new AtomicReference<>();
        server.start(app -> app.namespace(
                "/",
                root -> root.recovery(WINDOW).reply("hello", call -> {
                    seen.set(new WeakReference<>(call.client()));
                    return "hi";
                })));
        RawSocket socket =
                server.socket("/rpc").send("{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"hello\",\"key\":\"k\"}");
        socket.readUntil("\"hi\"");

        socket.reset();

        Wait.until(
                () -> {
                    System.gc();
                    return seen.get().refersTo(null);
                },
                collected -> collected);
    }

    @Test
    void largeOutcomesLeaveRoomInTheStoreForSmallOnes() {
        server.start(app -> app.limits(limits -> limits.storedBytes(100_000))
                .namespace("/", root -> root.reply("echo", String.class, (call, text) -> text)));
        RawSocket socket = server.socket("/rpc");
        String call = "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"echo\",\"key\":\"%s\",\"params\":[\"%s\"]}";
        IntStream.range(0, 30)
                .forEach(n -> socket.send(call.formatted("large" + n, "x".repeat(4000)))
                        .next());

        IntStream.range(0, 20)
                .forEach(n -> assertThat(
                                socket.send(call.formatted("small" + n, "kept")).next())
                        .contains("kept"));
    }
}
