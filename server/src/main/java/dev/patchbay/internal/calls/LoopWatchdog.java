package dev.patchbay.internal.calls;

import dev.patchbay.Call;
import dev.patchbay.internal.loop.Loop;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Warns of an inline handler that holds its loop. It samples, so a call pays for two stores and reads no clock. */
public final class LoopWatchdog {
    private static final Logger LOG = LoggerFactory.getLogger(LoopWatchdog.class);
    private static final int SAMPLE_MILLIS = 100;

    /** A pause of the whole JVM stops this thread too, and counts as one sample. */
    private static final int SAMPLES_TO_WARN = 3;

    private static final int SAMPLES_BETWEEN_WARNINGS = 100;

    /** Each loop's slot lies in a cache line of its own, or the loops would slow each other down. */
    private static final int SLOT_SPACING = 32;

    private final AtomicReferenceArray<@Nullable Call> running;
    private final AtomicReferenceArray<@Nullable Thread> loopThreads;
    private final Thread thread = new Thread(this::watch, "patchbay-watchdog");

    public LoopWatchdog(List<Loop> loops) {
        running = new AtomicReferenceArray<>(loops.size() * SLOT_SPACING);
        loopThreads = new AtomicReferenceArray<>(loops.size());
        loops.forEach(loop -> loop.execute(() -> loopThreads.set(loop.index(), Thread.currentThread())));
    }

    public void start() {
        thread.setDaemon(true);
        thread.start();
    }

    public void stop() {
        thread.interrupt();
    }

    /** Says which inline call a loop is running now, if any. */
    void running(Loop loop, @Nullable Call call) {
        running.lazySet(loop.index() * SLOT_SPACING, call);
    }

    private void watch() {
        Call[] last = new Call[loopThreads.length()];
        int[] repeats = new int[loopThreads.length()];
        int quiet = 0;
        while (!thread.isInterrupted()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(SAMPLE_MILLIS));
            quiet = Math.max(0, quiet - 1);
            for (int i = 0; i < last.length; i++) {
                Call call = running.get(i * SLOT_SPACING);
                repeats[i] = call == last[i] ? repeats[i] + 1 : 0;
                last[i] = call;
                if (call != null && repeats[i] >= SAMPLES_TO_WARN && quiet == 0) {
                    quiet = SAMPLES_BETWEEN_WARNINGS;
                    warn(call, loopThreads.get(i), repeats[i] * SAMPLE_MILLIS);
                }
            }
        }
    }

    private static void warn(Call call, @Nullable Thread loop, int millis) {
        Throwable where = new IllegalStateException("where the handler is now");
        where.setStackTrace(loop == null ? new StackTraceElement[0] : loop.getStackTrace());
        LOG.warn(
                "The inline handler for '{}' in {} has held its event loop for {} ms, and all the loop's clients wait: remove inline()",
                call.event(),
                call.namespace(),
                millis,
                where);
    }
}
