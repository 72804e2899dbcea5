package dev.patchbay.internal.loop;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One thread that owns connections and their state. The transport supplies the thread, and calls {@link #tick}. */
public final class Loop implements Executor {
    /** How often the transport calls {@link #tick}, and so how late a timer may be. */
    public static final int TICK_MILLIS = TimerWheel.SLOT_MILLIS;

    private static final Logger LOG = LoggerFactory.getLogger(Loop.class);

    private final int index;
    private final Executor thread;
    private final Executor quietly;
    private final Executor afterInput;
    private final BooleanSupplier onThread;
    private final Clock clock;
    private final TimerWheel timers;
    private final ArrayDeque<Runnable> atEndOfTurn = new ArrayDeque<>();
    private final Runnable endTurn = this::endTurn;
    /** The loops that have been given jobs in this turn, and have not been woken. */
    private final List<Loop> unwoken = new ArrayList<>();

    private final Runnable advanceTimers = this::advanceTimers;
    private volatile Consumer<Throwable> onFailure = cause -> LOG.error("An event loop cannot go on", cause);
    private volatile long lastTick;
    private boolean endScheduled;
    private long heldInTurn;

    public Loop(int index, Executor thread, BooleanSupplier onThread, Clock clock) {
        this(index, thread, thread, thread, onThread, clock);
    }

    /**
     * @param quietly adds to the same queue as {@code thread}, but need not wake the thread
     * @param afterInput runs a job on the thread only after it has looked at its sockets
     */
    public Loop(
            int index, Executor thread, Executor quietly, Executor afterInput, BooleanSupplier onThread, Clock clock) {
        this.afterInput = afterInput;
        this.quietly = quietly;
        this.index = index;
        this.thread = thread;
        this.onThread = onThread;
        this.clock = clock;
        this.lastTick = clock.millis();
        this.timers = new TimerWheel(lastTick);
    }

    public int index() {
        return index;
    }

    public long now() {
        return clock.millis();
    }

    public boolean isCurrent() {
        return onThread.getAsBoolean();
    }

    /** Queues a job from any thread. Jobs run in the order they were queued. */
    @Override
    public void execute(Runnable job) {
        queue(thread, job);
    }

    /**
     * Queues a job for another loop, which is woken only after this one's turn. It then finds all the turn's broadcasts,
     * and writes to each connection once. Loop only.
     */
    public void passTo(Loop other, Runnable job) {
        other.queue(other.quietly, job);
        if (!unwoken.contains(other)) {
            unwoken.add(other);
            scheduleEnd();
        }
    }

    /** Runs a job now if this is the loop's thread, and queues it if not. */
    public void run(Runnable job) {
        if (isCurrent()) {
            job.run();
        } else {
            execute(job);
        }
    }

    /** Runs a job after the input and the jobs that are ready now, so that it can do their work in one go. Loop only. */
    public void afterTurn(Runnable job) {
        atEndOfTurn.add(job);
        scheduleEnd();
    }

    /** Counts bytes that are kept for a job after this turn, and returns their sum. Loop only. */
    public long holdForTurn(int bytes) {
        heldInTurn += bytes;
        return heldInTurn;
    }

    /** Runs the next piece of a long job, after the sockets have had their turn. */
    public void afterInput(Runnable job) {
        queue(afterInput, job);
    }

    /** A timer that is not yet set. Loop only, as all its methods are. */
    public Timer timer(Runnable action) {
        return new Timer(timers, action);
    }

    /** A timer that is set. Loop only. */
    public Timer after(long millis, Runnable action) {
        Timer timer = timer(action);
        timer.setAt(now() + millis);
        return timer;
    }

    /** Runs the timers that are due. Loop only. */
    public void tick() {
        lastTick = now();
        runOrFail(advanceTimers);
    }

    /**
     * One connection's bug must not keep the others' flushes and timers from running. Running out of memory is not one
     * connection's, and goes on up.
     */
    public static void runGuarded(Runnable job) {
        try {
            job.run();
        } catch (OutOfMemoryError fatal) {
            throw fatal;
        } catch (Throwable bug) {
            LOG.error("A job on an event loop failed", bug);
        }
    }

    /** Sets who is told, on any thread, that this loop cannot go on. */
    public void onFailure(Consumer<Throwable> listener) {
        onFailure = listener;
    }

    /** For the transport, if a loop's thread ends before it is told to. */
    public void fail(Throwable cause) {
        onFailure.accept(cause);
    }

    /** The time of the last {@link #tick}, which is cheaper than {@link #now} and shows that the loop turns. Any thread. */
    public long lastTick() {
        return lastTick;
    }

    /** Nobody knows what a job that ran out of memory has left half done, so the node must not pretend to serve on. */
    private void runOrFail(Runnable job) {
        try {
            runGuarded(job);
        } catch (Throwable fatal) {
            fail(fatal);
        }
    }

    private void advanceTimers() {
        timers.advance(lastTick);
    }

    private void queue(Executor executor, Runnable job) {
        try {
            executor.execute(() -> runOrFail(job));
        } catch (RejectedExecutionException stopped) {
            LOG.debug("A job came after the server had stopped", stopped);
        }
    }

    private void scheduleEnd() {
        if (!endScheduled) {
            endScheduled = true;
            execute(endTurn);
        }
    }

    private void endTurn() {
        heldInTurn = 0;
        endScheduled = false;
        // First, so that they write while this loop does.
        unwoken.forEach(other -> other.execute(() -> {}));
        unwoken.clear();
        for (int left = atEndOfTurn.size(); left > 0; left--) {
            runGuarded(atEndOfTurn.remove());
        }
    }
}
