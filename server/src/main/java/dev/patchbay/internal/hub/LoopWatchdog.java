package dev.patchbay.internal.hub;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Warns of an inline handler that holds its loop. It samples, so a call pays for two stores and reads no clock. */
final class LoopWatchdog {
    private static final Logger LOG = LoggerFactory.getLogger(LoopWatchdog.class);
    private static final int SAMPLE_MILLIS = 100;

    /** A pause of the whole JVM stops this thread too, and counts as one sample. */
    private static final int SAMPLES_TO_WARN = 3;

    private static final int SAMPLES_BETWEEN_WARNINGS = 100;

    private final List<Shard> shards;
    private final Thread thread = new Thread(this::watch, "patchbay-watchdog");

    LoopWatchdog(List<Shard> shards) {
        this.shards = shards;
    }

    void start() {
        thread.setDaemon(true);
        thread.start();
    }

    void stop() {
        thread.interrupt();
    }

    private void watch() {
        RunningCall[] last = new RunningCall[shards.size()];
        int[] repeats = new int[shards.size()];
        int quiet = 0;
        while (!thread.isInterrupted()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(SAMPLE_MILLIS));
            quiet = Math.max(0, quiet - 1);
            for (int i = 0; i < last.length; i++) {
                RunningCall call = shards.get(i).inline.get();
                repeats[i] = call == last[i] ? repeats[i] + 1 : 0;
                last[i] = call;
                if (call != null && repeats[i] >= SAMPLES_TO_WARN && quiet == 0) {
                    quiet = SAMPLES_BETWEEN_WARNINGS;
                    warn(call, shards.get(i).thread, repeats[i] * SAMPLE_MILLIS);
                }
            }
        }
    }

    private static void warn(RunningCall call, @Nullable Thread loop, int millis) {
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
