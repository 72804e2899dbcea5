package dev.patchbay.internal.recovery;

import dev.patchbay.internal.loop.Loop;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * Lets one loop's replays take turns. Only so many pages are on their way at once, which bounds their memory however
 * many clients resume, and the loop's sockets get a turn between one round and the next. Owned by that loop.
 */
final class ReplayScheduler {
    private static final int PAGES_AT_ONCE = 16;

    private final Loop loop;

    /** Each replay is here at most once. Its turn ends with a call of {@link #turnEnded}. */
    private final Queue<Runnable> waiting = new ArrayDeque<>();

    private int running;
    private boolean roundScheduled;

    ReplayScheduler(Loop loop) {
        this.loop = loop;
    }

    void request(Runnable turn) {
        waiting.add(turn);
        scheduleRound();
    }

    void turnEnded() {
        running--;
        scheduleRound();
    }

    private void scheduleRound() {
        if (!roundScheduled && !waiting.isEmpty() && running < PAGES_AT_ONCE) {
            roundScheduled = true;
            loop.afterInput(this::runRound);
        }
    }

    private void runRound() {
        roundScheduled = false;
        while (!waiting.isEmpty() && running < PAGES_AT_ONCE) {
            running++;
            waiting.remove().run();
        }
    }
}
