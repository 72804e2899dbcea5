package dev.patchbay.bench.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.AppConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.Payload;
import dev.patchbay.reference.ReferenceApp;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class StormTest {
    private static final int ROOM = 1;

    private final Schedule schedule = new Schedule(3, 3);
    private final Follower follower = new Follower(schedule, ROOM);

    @ParameterizedTest
    @CsvSource({
        "01234,  3, 0, 0",
        "0234,   2, 1, 0",
        "014,    1, 2, 0",
        "0123,   3, 1, 0",
        "012234, 3, 0, 1",
        "001234, 3, 0, 1",
        "02134,  2, 1, 1",
        "01243,  2, 1, 1"
    })
    void holesAndRepeatsAreCounted(String steps, int replayed, int holes, int repeats) {
        steps.chars().forEach(step -> receiveNumber(schedule.number(step - '0', ROOM)));

        assertThat(follower.tally()).isEqualTo(new Storm.Tally(replayed, 0, holes, repeats));
    }

    @Test
    void anotherRoomsEventEndsTheRun() {
        assertThatThrownBy(() -> receiveNumber(schedule.number(1, ROOM + 1)))
                .hasMessageStartingWith("expected an event for room:1, got");
    }

    @Test
    void anAnnouncedGapIsNoHole() {
        receive("42[\"patchbay:gap\"]");

        assertThat(follower.tally()).isEqualTo(new Storm.Tally(0, 1, 0, 0));
    }

    /** 9,800 bytes are 24 events: 11 to each of two rooms and one to all, and one too few for another step. */
    @Test
    void everyClientGetsWhatItMissed() {
        ReferenceApp reference = CommandLine.populateCommand(new ReferenceApp(), "--recovery", "600");

        assertThat(stormOn(reference::configure, 9_800)).isEqualTo(new Storm.Tally(20 * 12, 0, 0, 0));
    }

    @Test
    void aHistoryThatOverflowsShowsAsGaps() {
        Consumer<AppConfig> forgetful = app -> app.namespace("/", root -> {
            root.recovery(Duration.ofMinutes(10), 1 << 16);
            root.reply("echo", call -> true);
            root.reply("join", String.class, (call, room) -> {
                call.client().join(room);
                return true;
            });
            root.on(
                    "shout",
                    String.class,
                    Payload.class,
                    (call, room, value) -> call.to(room).emit("news", value));
            root.reply(
                    "stats",
                    call -> call.namespace()
                            .clients()
                            .thenApply(
                                    roster -> Map.of("clients", roster.clients().size())));
        });

        assertThat(stormOn(forgetful, 1 << 18)).isEqualTo(new Storm.Tally(0, 20, 0, 0));
    }

    private static Storm.Tally stormOn(Consumer<AppConfig> declare, int missedBytes) {
        Consumer<AppConfig> onAnyPort = declare.andThen(app -> app.port(0).shutdownTimeout(Duration.ZERO));
        try (Patchbay server = Patchbay.create(onAnyPort).start();
                Storm storm = new Storm(server.port(), 20, missedBytes)) {
            storm.connectAndDrop();
            storm.publishMissedEvents();
            return storm.resume().tally();
        }
    }

    private void receiveNumber(long number) {
        receive("42[\"news\"," + Payloads.numbered(number) + ",\"7\"]");
    }

    private void receive(String message) {
        byte[] bytes = message.getBytes(UTF_8);
        follower.accept(bytes, 0, bytes.length);
    }
}
