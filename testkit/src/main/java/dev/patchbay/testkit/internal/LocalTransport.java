package dev.patchbay.testkit.internal;

import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.Endpoint;
import dev.patchbay.internal.transport.Transport;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One event loop on a thread of its own, with no sockets and a clock that stands still. */
final class LocalTransport implements Transport {
    private final AtomicLong now = new AtomicLong();
    private final AtomicLong jobs = new AtomicLong();
    private volatile @Nullable Thread thread;
    private final ExecutorService executor = Executors.newSingleThreadExecutor(job -> {
        Thread created = new Thread(job, "patchbay-test-loop");
        created.setDaemon(true);
        thread = created;
        return created;
    });

    final Loop loop = new Loop(0, this::execute, () -> Thread.currentThread() == thread, now::get);

    /** Runs a step on the loop, behind what is queued, and waits for it. */
    void run(Runnable step) {
        CompletableFuture.runAsync(step, executor).join();
    }

    void advance(long millis) {
        now.addAndGet(millis);
        run(loop::tick);
    }

    /** How many jobs the server has queued so far. */
    long jobs() {
        return jobs.get();
    }

    @Override
    public List<Loop> loops() {
        return List.of(loop);
    }

    @Override
    public void listen(Endpoint endpoint) {}

    @Override
    public int port() {
        return 0;
    }

    @Override
    public void stop() {
        executor.shutdownNow();
    }

    private void execute(Runnable job) {
        jobs.incrementAndGet();
        executor.execute(() -> Loop.runGuarded(job));
    }
}
