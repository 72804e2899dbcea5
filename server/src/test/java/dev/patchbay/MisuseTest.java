package dev.patchbay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.patchbay.support.TestServer;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MisuseTest {
    interface Shape {}

    @RegisterExtension
    final TestServer server = new TestServer();

    static Stream<org.junit.jupiter.params.provider.Arguments> mistakes() {
        return Stream.of(
                inApp("write '/chat'", app -> app.namespace("chat", chat -> {})),
                inApp(
                        "declared twice: merge",
                        app -> app.namespace("/t/{a}", a -> {}).namespace("/t/{b}", b -> {})),
                inApp("a parameter looks like {id}", app -> app.get("/users/{id", request -> null)),
                inApp("with no path", app -> app.allowOrigins("https://a.test/")),
                inApp("create it, or mend the path", app -> app.staticFiles("/", Path.of("no-such-folder"))),
                inApp("put it under src/main/resources", app -> app.staticResources("/", "no-such-folder")),
                inApp("limits.messageBytes must be at least 1", app -> app.limits(limits -> limits.messageBytes(0))),
                inApp("give the dialect another path", app -> app.get("/socket.io/", request -> null)),
                inApp("a PEM certificate chain", app -> app.tls(Path.of("pom.xml"), Path.of("pom.xml"))),
                inRoot("rename or merge", root -> List.of(1, 2).forEach(twice -> root.on("a", call -> {}))),
                inRoot("use onConnect() and onDisconnect()", root -> root.on("disconnect", call -> {})),
                inRoot("remove inline()", root -> root.task("job", task -> null).inline()),
                inRoot(
                        "further checks in beforeConnect()",
                        root -> root.authenticate(any -> null).authenticate(any -> null)),
                inRoot("use a record", root -> root.on("draw", Shape.class, (call, shape) -> {})));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aMistakeFailsAtStartUpAndSaysHowToMendIt(String remedy, Consumer<AppConfig> mistake) {
        assertThatThrownBy(() -> server.start(mistake)).hasMessageContaining(remedy);
    }

    @Test
    void aServerIsUsedBetweenStartAndCloseAndDeclaredBeforeBoth() {
        AtomicReference<NamespaceConfig> kept = new AtomicReference<>();
        Patchbay patchbay = server.closeLater(Patchbay.create(app -> app.port(0).namespace("/", kept::set)));

        assertThatThrownBy(() -> kept.get().on("late", call -> {})).hasMessageContaining("inside Patchbay.create");
        assertThatThrownBy(patchbay::port).hasMessageContaining("between start() and close()");
        patchbay.start();
        assertThatThrownBy(patchbay::start).hasMessageContaining("starts once");
        assertThatThrownBy(() -> patchbay.namespace("/chat")).hasMessageContaining("use one of [/]");
        assertThatThrownBy(() -> patchbay.namespace("/").emit("connect")).hasMessageContaining("reserved");
    }

    @Test
    void aTakenPortIsNamedAndIsFreeAgainAfterClose() {
        Patchbay first = server.start(app -> app.namespace("/", root -> {}));
        int port = first.port();
        server.connect();

        assertThatThrownBy(() -> server.start(app -> app.port(port)))
                .hasMessage("port " + port + " on 127.0.0.1 is taken: free it, or choose another port");
        first.close();
        assertThat(server.start(app -> app.port(port)).port()).isEqualTo(port);
    }

    private static org.junit.jupiter.params.provider.Arguments inApp(String remedy, Consumer<AppConfig> mistake) {
        return arguments(remedy, mistake);
    }

    private static org.junit.jupiter.params.provider.Arguments inRoot(
            String remedy, Consumer<NamespaceConfig> mistake) {
        return inApp(remedy, app -> app.namespace("/", mistake));
    }
}
