package dev.patchbay.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.support.Wait;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class WorkerPoolTest {
    private final ExecutorService threads = Executors.newCachedThreadPool();

    @AfterEach
    void stop() {
        threads.shutdownNow();
    }

    @Test
    void blockedJobsHoldUpNoOtherUntilEveryThreadIsTaken() {
        WorkerPool pool = new WorkerPool(threads, 10);
        Semaphore release = new Semaphore(0);
        AtomicInteger started = new AtomicInteger();

        for (int job = 0; job < 11; job++) {
            pool.execute(() -> {
                started.incrementAndGet();
                release.acquireUninterruptibly();
            });
        }

        Wait.untilEqual(release::getQueueLength, 10);
        assertThat(started).hasValue(10);
        release.release(11);
        Wait.untilEqual(started::get, 11);
    }

    @Test
    void aJobThatBlocksBySurpriseHoldsUpNoOtherOfItsBatch() {
        Queue<Runnable> endOfTurn = new ArrayDeque<>();
        Loop loop = new Loop(0, endOfTurn::add, () -> true, () -> 0);
        WorkerPool pool = new WorkerPool(threads, 2);

        for (int round = 0; round < 50; round++) {
            CompletableFuture<Void> second = new CompletableFuture<>();
            pool.executeAfterTurn(loop, second::join);
            pool.executeAfterTurn(loop, () -> second.complete(null));
            pool.executeAfterTurn(loop, () -> {});
            endOfTurn.remove().run();

            Wait.result(second);
            Wait.untilEqual(pool::isIdle, true);
            assertThat(second).isCompleted();
        }
    }

    @Test
    void aTurnsJobsWakeOneThread() {
        Queue<Runnable> endOfTurn = new ArrayDeque<>();
        Loop loop = new Loop(0, endOfTurn::add, () -> true, () -> 0);
        List<Runnable> woken = new ArrayList<>();
        WorkerPool pool = new WorkerPool(woken::add, 10);

        for (int job = 0; job < 100; job++) {
            pool.executeAfterTurn(loop, () -> {});
        }
        assertThat(woken).isEmpty();
        endOfTurn.remove().run();

        assertThat(woken).hasSize(1);
    }

    @Test
    void noJobIsLeftBehindWhenAThreadRetires() {
        WorkerPool pool = new WorkerPool(threads, 1);

        for (int round = 0; round < 20_000; round++) {
            assertThat(Wait.result(CompletableFuture.supplyAsync(() -> true, pool)))
                    .isTrue();
        }
    }
}
