package dev.patchbay.internal.loop;

import java.util.concurrent.Executor;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Where a {@link Mailbox} has its jobs run. Thread-safe. */
public interface JobRunner extends Executor {
    /** Adds a job from a loop. A thread is woken only after the loop's turn, to find all that the turn has brought. */
    void executeAfterTurn(Loop loop, Runnable job);

    /** Runs a job on a worker, which whatever it throws must not end. */
    static void runLogged(Runnable job) {
        try {
            job.run();
        } catch (Throwable thrown) {
            LoggerFactory.getLogger(JobRunner.class).error("A job on a worker failed", thrown);
        }
        // A job that restored its interrupt flag must not make the next one fail.
        Thread.interrupted();
        // Nor may what it put in the logging context reach the next, which is another client's.
        MDC.clear();
    }
}
