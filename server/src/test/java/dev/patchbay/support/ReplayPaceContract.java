package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A replay is a stream at its reader's pace. */
public abstract class ReplayPaceContract extends RoamingContract {
    private static final int EVENT_BYTES = 100_000;
    private static final int OUTBOUND_BYTES = 1 << 20;

    /** Well above the outbound limit plus the 4 MiB that Linux lets a socket's send buffer grow to. */
    private static final int MISSED = 80;

    /** Within the outbound limit, which holds for the live events that wait behind a replay. */
    private static final int LIVE = 8;

    private static final int HISTORY_EVENTS = MISSED + LIVE + 5;

    @ParameterizedTest
    @EnumSource
    void aStalledReaderHoldsUpNobodyAndLaterGetsTheReplayAndThenTheLiveEvents(Wire wire) {
        Roamer ann = stallInAReplay(wire);

        assertOthersAreServed(ann);
        publish(home.to("a"), MISSED, MISSED + LIVE, EVENT_BYTES);

        ann.expect(numbered(0, MISSED + LIVE));
        publish(home.to("a"), -1, 0, 0);
        ann.expect("n -1");
    }

    @ParameterizedTest
    @EnumSource(names = "SSE", mode = EnumSource.Mode.EXCLUDE)
    void repliesStayBehindTheReplayAndBehindTheirHandlersEmits(Wire wire) {
        Roamer ann = stallInAReplay(wire);

        ann.call("c1", "echo inline", "a");
        ann.call("c2", "tell", "b");

        ann.expect(numbered(0, MISSED));
        // Nothing orders the first reply and the second handler's emit.
        assertThat(ann.take(2)).containsExactlyInAnyOrder("REPLY c1 'a'", "told 'b'");
        ann.expect("REPLY c2 null");
    }

    @ParameterizedTest
    @EnumSource
    void aStalledReaderThatTheHistoryOvertakesSeesNoHoleButAClosedLinkAndThenAGap(Wire wire) {
        Roamer ann = stallInAReplay(wire);

        publish(home.to("b"), 0, HISTORY_EVENTS, EVENT_BYTES);
        publish(home.to("a"), MISSED, MISSED + 1, 0);

        int read = 0;
        for (Heard next = ann.next(); !next.equals(Heard.CLOSED); next = ann.next()) {
            assertThat(next).hasToString("n " + read);
            read++;
            assertThat(read)
                    .as("events read, which the server cannot all have kept")
                    .isLessThan(MISSED);
        }
        assertThat(comeBack(ann)).isFalse();
    }

    @Test
    void aReaderThatStaysFarBehindGetsEverythingOverSeveralLinks() {
        Roamer ann = stallInAReplay(Wire.SOCKET_IO);

        for (int n = 0; n < 2 * MISSED; n++) {
            Heard next = ann.next();
            if (next.equals(Heard.CLOSED)) {
                recover(ann);
                next = ann.next();
            }
            assertThat(next).hasToString("n " + n);
            if (n < MISSED) {
                publish(home.to("a"), MISSED + n, MISSED + n + 1, EVENT_BYTES);
            }
        }

        ann.assertSilence();
    }

    @Test
    void joinsAndLeavesDuringAStallTakeEffectAtTheirPlace() {
        Roamer ann = stallInAReplay(Wire.SOCKET_IO);

        publish(home.to("b"), -1, 0, 0);
        Wait.result(home.toUser("ann").join("b"));
        publish(home.to("b"), MISSED, MISSED + 1, 0);
        Wait.result(home.to("b").leave("a"));
        publish(home.to("a"), -2, -1, 0);
        publish(home.to("b"), MISSED + 1, MISSED + 2, 0);

        ann.expect(numbered(0, MISSED + 2));
        ann.call("c1", "rooms", "");
        ann.expect("REPLY c1 '[b]'");
    }

    @ParameterizedTest
    @EnumSource
    void aReplayThatIsCutAgainAndAgainGoesOnFromWhatWasRead(Loss loss) {
        Roamer ann = stallInAReplay(Wire.SOCKET_IO);

        for (int read = 0; read < MISSED; read += 20) {
            ann.expect(numbered(read, read + 20));
            lose(ann, loss);
            recover(ann);
        }

        ann.assertSilence();
    }

    @Test
    void aReplayGoesOnThroughAnUpgradeFromPolling() {
        Roamer ann = stallInAReplay(Wire.POLLING);
        ann.expect(numbered(0, 20));

        ((PollingPipe) ann.link.pipe()).upgrade(server);

        ann.expect(numbered(20, MISSED));
        ann.assertSilence();
    }

    @Test
    void aDisconnectDuringAStallEndsTheSession() {
        Roamer ann = stallInAReplay(Wire.SOCKET_IO);

        Wait.result(home.toUser("ann").disconnect());

        assertThat(comeBack(ann)).isFalse();
    }

    /** A client of room {@code a} that has resumed, and has yet to read the events that it missed. */
    private Roamer stallInAReplay(Wire wire) {
        start(app -> app.limits(limits -> limits.outboundBytes(OUTBOUND_BYTES)), config -> {
            config.recovery(WINDOW, (long) HISTORY_EVENTS * EVENT_BYTES);
            config.reply("echo inline", String.class, (call, text) -> text).inline();
            config.on("tell", String.class, (call, text) -> call.client().emit("told", text));
        });
        Roamer ann = connect(wire, "ann");
        Wait.result(home.toUser("ann").join("a"));
        drop(ann);
        publish(home.to("a"), 0, MISSED, EVENT_BYTES);
        recover(ann);
        return ann;
    }

    /** There are enough of them to share the stalled reader's event loop, and each has a replay of its own. */
    private void assertOthersAreServed(Roamer stalled) {
        for (int n = 0; n < 4; n++) {
            Roamer other = new Roamer(server, Wire.SOCKET_IO, HOME, "other" + n);
            other.connectTo(stalled.node);
            publish(home.toUser(other.user), 0, 1, 0);
            assertThat(other.connectTo(stalled.node)).isTrue();
            other.expect("n 0");
            other.assertSilence();
        }
    }
}
