package dev.patchbay.bench.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.patchbay.AppConfig;
import dev.patchbay.ClientInfo;
import dev.patchbay.Patchbay;
import dev.patchbay.Payload;
import dev.patchbay.reference.ReferenceApp;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

class WorkloadTest {
    private static final Duration MOMENT = Duration.ofMillis(10);

    @AutoClose
    private Patchbay server;

    @AutoClose
    private Crowd crowd;

    @ParameterizedTest
    @EnumSource
    void everyDialectGetsBroadcasts(Dialect dialect) {
        connect(dialect, new ReferenceApp()::configure);
        Workload broadcasts = new Broadcasts(crowd);

        broadcasts.startClosedLoop(32);
        broadcasts.stop();

        Workload.Sample sample = broadcasts.sampleAfter(Duration.ZERO);
        assertThat(sample.latency().getTotalCount()).isGreaterThanOrEqualTo(32);
        assertThat(sample.count()).isEqualTo(4 * sample.latency().getTotalCount());
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SSE")
    void everyOtherDialectCalls(Dialect dialect) {
        connect(dialect, new ReferenceApp()::configure);
        Workload calls = new Calls(crowd);

        calls.startClosedLoop(16);
        calls.stop();

        assertThat(calls.sampleAfter(Duration.ZERO).count()).isGreaterThanOrEqualTo(4 * 16);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 40})
    void joinsLeaveEveryRoomAsItWas(int rooms) {
        connect(Dialect.SOCKET_IO, new ReferenceApp()::configure);
        crowd.fillRooms(rooms);
        List<Set<String>> before = roomsOfEachClient();
        Workload joins = new Joins(crowd);

        joins.startClosedLoop(1);
        joins.sampleAfter(MOMENT);
        joins.stop();

        assertThat(roomsOfEachClient()).isEqualTo(before);
        assertThat(before.stream().flatMap(Set::stream).distinct()).hasSize(rooms + 1);
    }

    @Test
    void aFixedRateGoesOnWhileTheServerStalls() {
        CompletableFuture<Void> goOn = new CompletableFuture<>();
        AtomicInteger arrived = new AtomicInteger();
        connect(Dialect.SOCKET_IO, withEcho(payload -> {
            arrived.incrementAndGet();
            return goOn.thenApply(released -> payload);
        }));
        Workload calls = new Calls(crowd);

        calls.startAtFixedRate(200);

        await().until(() -> arrived.get() > 12);
        assertThat(calls.sampleAfter(Duration.ZERO).count()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"'\"seq\":0','\"seq\":1'", "patchbay,Patchbay", "seq,other"})
    void aWrongReplyEndsTheRun(String right, String wrong) {
        JsonMapper json = new JsonMapper();
        connect(
                Dialect.SOCKET_IO,
                withEcho(payload -> json.readTree(payload.json().replace(right, wrong))));
        Workload calls = new Calls(crowd);

        calls.startClosedLoop(1);

        assertThatThrownBy(calls::stop)
                .hasMessageContaining("expected message 0, got")
                .hasMessageContaining(wrong);
    }

    @Test
    void aClosedConnectionEndsTheRun() {
        connect(Dialect.JSON_RPC, new ReferenceApp()::configure);

        server.namespace("/").disconnect();

        assertThatThrownBy(() -> crowd.hold(Duration.ofMinutes(1))).hasCauseInstanceOf(IllegalStateException.class);
    }

    private static Consumer<AppConfig> withEcho(Function<Payload, Object> echo) {
        return app -> app.namespace("/", root -> {
            root.reply("join", call -> true);
            root.reply("echo", Payload.class, (call, payload) -> echo.apply(payload));
        });
    }

    private void connect(Dialect dialect, Consumer<AppConfig> declare) {
        server = Patchbay.create(declare.andThen(app -> app.port(0).shutdownTimeout(Duration.ZERO)))
                .start();
        crowd = new Crowd(List.of(server.port()), null);
        crowd.connect(dialect, 4);
    }

    private List<Set<String>> roomsOfEachClient() {
        return server.namespace("/").clients().join().clients().stream()
                .map(ClientInfo::rooms)
                .toList();
    }
}
