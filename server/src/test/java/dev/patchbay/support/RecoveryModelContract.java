package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The recovery guarantee against a model, on a {@link RandomWalk}. A seed fixes the choices, but not the races.
 * {@code -Dpatchbay.seeds=100} runs more seeds, and {@code -Dpatchbay.seed=7} only that one.
 */
public abstract class RecoveryModelContract extends RoamingContract {
    private static final int STEPS = 1000;

    protected static LongStream seeds() {
        return firstSeeds(2);
    }

    /** This many, unless a system property says otherwise. */
    protected static LongStream firstSeeds(int count) {
        Long only = Long.getLong("patchbay.seed");
        return only == null ? LongStream.rangeClosed(1, Long.getLong("patchbay.seeds", count)) : LongStream.of(only);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void withASmallHistoryEachClientGetsEverythingOnceAndInOrderOrATrueGap(long seed) {
        RandomWalk walk = walk(seed, 40_000, 8_000);

        assertThat(walk.gapsOfLostHistory).as("gaps of lost history").isGreaterThanOrEqualTo(5);
    }

    /** A replay here can be longer than a poll's response or a socket's buffers, so the history can overtake it. */
    @ParameterizedTest
    @MethodSource("seeds")
    void withLargeEventsEachClientGetsEverythingOnceAndInOrderOrATrueGap(long seed) {
        RandomWalk walk = walk(seed, 2_000_000, 150_000);

        assertThat(walk.gapsOfLostHistory).as("gaps of lost history").isPositive();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void withAHistoryThatNeverOverflowsOnlyTimeAndDisconnectsMakeGaps(long seed) {
        RandomWalk walk = walk(seed, 32 << 20, 8_000);

        assertThat(walk.gapsOfEndedSessions).as("gaps of ended sessions").isPositive();
    }

    private RandomWalk walk(long seed, long historyBytes, int largeBytes) {
        start(
                app -> app.limits(limits -> limits.outboundBytes(RandomWalk.OUTBOUND_BYTES)),
                config -> config.recovery(WINDOW, historyBytes));
        RandomWalk walk = new RandomWalk(this, seed, historyBytes, largeBytes);

        walk.run(STEPS);

        assertThat(walk.falseGaps.stream().findFirst())
                .as("the first of %d gaps where nothing that the client missed was dropped", walk.falseGaps.size())
                .isEmpty();
        assertThat(walk.events).as("events read").isGreaterThanOrEqualTo(300);
        assertThat(walk.replays).as("recoveries with missed events").isGreaterThanOrEqualTo(10);
        assertThat(walk.replaysCutShort).as("replays cut short").isGreaterThanOrEqualTo(2);
        return walk;
    }
}
