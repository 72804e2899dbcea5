package dev.patchbay.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.Test;

class LoopTest {
    private final Queue<Runnable> ownJobs = new ArrayDeque<>();
    private final Queue<Runnable> otherJobs = new ArrayDeque<>();
    private final List<String> log = new ArrayList<>();
    private final Loop own = new Loop(0, ownJobs::add, () -> true, () -> 0);
    private final Loop other = new Loop(1, this::wakeOther, otherJobs::add, otherJobs::add, () -> false, () -> 0);

    @Test
    void anotherLoopIsWokenOnceForATurnsJobsAndBeforeThisOneWrites() {
        own.afterTurn(() -> log.add("write"));
        own.passTo(other, () -> log.add("first"));
        own.passTo(other, () -> log.add("second"));
        assertThat(log).isEmpty();

        ownJobs.forEach(Runnable::run);
        otherJobs.forEach(Runnable::run);

        assertThat(log).containsExactly("wake", "write", "first", "second");
    }

    @Test
    void aLaterJobDoesNotOvertakeOneThatWasPassed() {
        own.passTo(other, () -> log.add("passed"));
        other.execute(() -> log.add("later"));

        otherJobs.forEach(Runnable::run);

        assertThat(log).containsExactly("wake", "passed", "later");
    }

    private void wakeOther(Runnable job) {
        log.add("wake");
        otherJobs.add(job);
    }
}
