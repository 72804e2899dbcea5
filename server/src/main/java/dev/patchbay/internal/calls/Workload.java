package dev.patchbay.internal.calls;

import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.limits.MemoryAccount;
import dev.patchbay.internal.loop.JobRunner;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.loop.WorkerShare;
import dev.patchbay.internal.loop.Workers;
import dev.patchbay.internal.model.Failure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What one connection has asked of the server and is still waiting for, in all its namespaces and also after it has left
 * them: its share of the memory and of the workers, and its rate allowances. Owned by the connection's loop.
 */
public final class Workload extends MemoryAccount {
    /** While a running call may need the client's word, this many times the inbound limit is read to find it. */
    private static final int READ_AHEAD = 4;

    /** If even that does not find it and nothing ends for this long, the calls in its way are refused. */
    private static final int STANDSTILL_MILLIS = 2_000;

    /** A stage that the application returned may never complete. It holds no thread, so it is not waited for for ever. */
    private static final int STAGE_MILLIS = 60_000;

    /** The connection. */
    public interface Owner {
        Loop loop();

        void setReading(boolean reading);

        /** Closes the connection, because memory is short. */
        void evicted();

        /** The connection has closed, and the work that it left behind has ended. Called once. */
        void finished();
    }

    private final Owner owner;
    private final LimitSettings limits;

    private long inboundBytes;
    private boolean paused;
    private boolean refusing;
    private @Nullable Timer timer;

    /** Hooks and calls that have left the loop, and those of them that only wait for a stage. */
    private int unfinished;

    private int awaitingStages;
    private int tasks;
    private int questions;

    /** The unfinished calls, newest first. */
    private @Nullable RunningCall newest;

    private boolean firstMailboxMade;
    private @Nullable WorkerShare share;
    private @Nullable Map<RateLimiter, Long> allowances;
    private boolean connectionClosed;
    private boolean finished;

    public Workload(Owner owner, LimitSettings limits) {
        super(limits.memory(), owner.loop());
        this.owner = owner;
        this.limits = limits;
    }

    /** Whether the reading has been stopped, in which case silence says nothing about the client. */
    public boolean isPaused() {
        return paused;
    }

    public boolean isIdle() {
        return unfinished == 0;
    }

    /** Counts bytes that wait, or, when negative, have stopped waiting. Reading stops while they are too many. */
    public void charge(int bytes) {
        hold(bytes);
        long before = inboundBytes;
        inboundBytes += bytes;
        if (bytes <= 0) {
            resumeIfThereIsRoom(bytes < 0);
        } else if (!paused && !refusing && before > readLimit()) {
            // Only with the call after the one that passed the limit, because the next message may be what ends them.
            limits.count(Limit.INBOUND_BYTES);
            setPaused(true);
        }
    }

    /** Counts work that leaves the loop: its bytes, and that the connection's end and a shutdown wait for it. */
    public void beginWork(int bytes) {
        unfinished++;
        charge(bytes);
    }

    public void endWork(int bytes) {
        unfinished--;
        charge(-bytes);
        finishIfDone();
    }

    /** Called once its memberships have ended. */
    public void connectionClosed() {
        connectionClosed = true;
        cancelTimer();
        finishIfDone();
    }

    /** Fails the calls that have not begun, cancels the tasks, and closes the connection. */
    @Override
    protected void evict() {
        Failure failure =
                Failure.refused(503, limits.refusal(Limit.MEMORY_BYTES).getMessage());
        calls(call -> true).stream().map(RunningCall::calls).distinct().forEach(calls -> calls.abandon(failure));
        owner.evicted();
    }

    /** Throws a {@code Refusal} if the connection may not add a call that holds so many bytes. */
    public void checkRoom(long bytes) {
        if (refusing) {
            throw limits.exceeded(Limit.INBOUND_BYTES);
        } else if (!hasRoomFor(bytes)) {
            throw limits.exceeded(Limit.MEMORY_BYTES);
        }
    }

    /** Where one membership's mailbox runs. Most connections have one, which needs no counting. */
    JobRunner shareOf(Workers workers) {
        if (!firstMailboxMade) {
            firstMailboxMade = true;
            return workers.handlers();
        }
        if (share == null) {
            share = new WorkerShare(workers.handlers(), workers.handlersPerConnection() - 1);
        }
        return share;
    }

    /** How far the connection has used each rate limit. */
    Map<RateLimiter, Long> allowances() {
        if (allowances == null) {
            allowances = new HashMap<>(2);
        }
        return allowances;
    }

    int tasks() {
        return tasks;
    }

    void countQuestions(int change) {
        questions += change;
        needsInput();
    }

    void countStages(int change) {
        awaitingStages += change;
        finishIfDone();
    }

    void add(RunningCall call) {
        call.older = newest;
        if (newest != null) {
            newest.newer = call;
        }
        newest = call;
        if (call.isTask()) {
            tasks++;
            needsInput();
        }
    }

    void remove(RunningCall call) {
        if (call.older != null) {
            call.older.newer = call.newer;
        }
        if (call.newer == null) {
            newest = call.older;
        } else {
            call.newer.older = call.older;
        }
        // Or one dead call in the old generation would keep every later one alive through each young collection.
        call.older = null;
        call.newer = null;
        tasks -= call.isTask() ? 1 : 0;
    }

    List<RunningCall> calls(Predicate<RunningCall> wanted) {
        List<RunningCall> calls = new ArrayList<>();
        for (RunningCall call = newest; call != null; call = call.older) {
            if (wanted.test(call)) {
                calls.add(call);
            }
        }
        return calls;
    }

    /** Whether an answer, a cancellation or a task's bytes may be among the input. */
    private boolean awaitsInput() {
        return questions > 0 || tasks > 0;
    }

    private long readLimit() {
        return (long) limits.get(Limit.INBOUND_BYTES) * (awaitsInput() ? READ_AHEAD : 1);
    }

    private void needsInput() {
        if (paused && awaitsInput()) {
            setPaused(inboundBytes > readLimit());
        } else if (refusing && !awaitsInput()) {
            refusing = false;
        }
    }

    private void resumeIfThereIsRoom(boolean progressed) {
        if (!paused && !refusing) {
            return;
        }
        refusing = refusing && !progressed;
        if (paused && (progressed || inboundBytes <= readLimit() / 2)) {
            setPaused(inboundBytes > readLimit() / 2);
        }
    }

    /** Also begins anew the wait for a standstill. */
    private void setPaused(boolean now) {
        if (connectionClosed) {
            return;
        }
        cancelTimer();
        if (now && awaitsInput()) {
            timer = owner.loop().after(STANDSTILL_MILLIS, () -> {
                refusing = awaitsInput();
                setPaused(!refusing);
            });
        }
        if (now != paused) {
            paused = now;
            owner.setReading(!now);
        }
    }

    private void finishIfDone() {
        if (!connectionClosed || unfinished > awaitingStages) {
            return;
        }
        if (unfinished == 0) {
            finish();
        } else if (timer == null) {
            timer = owner.loop().after(STAGE_MILLIS, this::finish);
        }
    }

    private void finish() {
        cancelTimer();
        if (!finished) {
            finished = true;
            close();
            owner.finished();
        }
    }

    private void cancelTimer() {
        if (timer != null) {
            timer.cancel();
            timer = null;
        }
    }
}
