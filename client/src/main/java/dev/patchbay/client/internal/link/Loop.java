package dev.patchbay.client.internal.link;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The thread that owns a connection's state and runs its listeners. It ends when idle, so it needs no closing. */
public final class Loop implements Executor {
    /** For what may block: token providers and users' streams. There are at most a few jobs for each call. */
    public static final Executor WORKERS = Executors.newCachedThreadPool(job -> daemon(job, "patchbay-client-worker"));

    private static final System.Logger LOG = System.getLogger("dev.patchbay.client");

    /** Apart from every loop, so that calls time out even while a listener blocks theirs. */
    private static final ScheduledThreadPoolExecutor DEADLINES =
            scheduler(job -> daemon(job, "patchbay-client-deadlines"));

    private final ScheduledThreadPoolExecutor executor = scheduler(this::newThread);
    private volatile @Nullable Thread thread;

    /** Runs a job on a worker after a delay, whatever the loops are doing. */
    static Future<?> deadline(Duration delay, Runnable job) {
        return DEADLINES.schedule(
                () -> WORKERS.execute(job), TimeUnit.NANOSECONDS.convert(delay), TimeUnit.NANOSECONDS);
    }

    @Override
    public void execute(Runnable job) {
        after(Duration.ZERO, job);
    }

    public Future<?> after(Duration delay, Runnable job) {
        return executor.schedule(() -> runLogged(job), TimeUnit.NANOSECONDS.convert(delay), TimeUnit.NANOSECONDS);
    }

    public boolean isCurrent() {
        return Thread.currentThread().equals(thread);
    }

    private static void runLogged(Runnable job) {
        try {
            job.run();
        } catch (RuntimeException | Error unexpected) {
            LOG.log(System.Logger.Level.ERROR, "A job of the connection failed", unexpected);
        }
    }

    private Thread newThread(Runnable job) {
        Thread created = daemon(job, "patchbay-client");
        thread = created;
        return created;
    }

    private static ScheduledThreadPoolExecutor scheduler(ThreadFactory threads) {
        ScheduledThreadPoolExecutor scheduler = new ScheduledThreadPoolExecutor(1, threads);
        scheduler.setRemoveOnCancelPolicy(true);
        scheduler.setKeepAliveTime(5, TimeUnit.SECONDS);
        scheduler.allowCoreThreadTimeOut(true);
        return scheduler;
    }

    private static Thread daemon(Runnable job, String name) {
        Thread created = new Thread(job, name);
        created.setDaemon(true);
        return created;
    }
}
