package dev.patchbay.internal.calls;

import dev.patchbay.Refusal;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.loop.JobRunner;
import dev.patchbay.internal.loop.Mailbox;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.wire.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Decides where each of one client's calls runs, and keeps them in order. Owned by the client's loop. */
public final class Calls {
    /** Roughly what a waiting call costs beside its payload. */
    private static final int CALL_BYTES = 256;

    final Caller caller;
    final CallContext context;

    volatile boolean expelled;

    /** Whether the connect hooks were left out, so that the disconnect hooks have nothing to undo. Mailbox only. */
    boolean skippedConnectHooks;

    private @Nullable Mailbox mailbox;
    private @Nullable ReplyOrder replyOrder;
    private @Nullable JobRunner workers;

    /** Calls that came before the client was let in. Null from then on. */
    private @Nullable List<Early> early = new ArrayList<>(0);

    /** Set once no further handler may run for this client. Workers read it. */
    private volatile @Nullable Failure aborted;

    /** Jobs in the mailbox, counted until their effects have reached the loop, so that no inline call overtakes them. */
    private int inMailbox;

    private int tasks;

    /** Runs when the mailbox is next empty. */
    private @Nullable Runnable onIdle;

    private record Early(int weight, Runnable step) {}

    public Calls(Caller caller, CallContext context) {
        this.caller = caller;
        this.context = context;
    }

    public void dispatch(@Nullable Handler handler, Invocation invocation) {
        Failure refusal = aborted;
        if (refusal != null) {
            invocation.fail(refusal);
            return;
        }
        try {
            if (early == null) {
                caller.received(invocation);
                checkRate(context.rateLimiter());
                start(handler, invocation);
            } else {
                long bytes = weight(invocation) + invocation.footprintBeyondSize();
                caller.workload().checkRoom(bytes);
                whenOpen((int) Math.min(bytes, Integer.MAX_VALUE), () -> dispatch(handler, invocation));
            }
        } catch (Refusal refused) {
            invocation.fail(context.failures().of(refused));
        }
    }

    /** Runs a step now, or if the client is not in yet, in its turn among the calls that wait for that. */
    public void whenOpen(int weight, Runnable step) {
        if (early == null) {
            step.run();
        } else {
            early.add(new Early(weight, step));
            caller.workload().charge(weight);
        }
    }

    /**
     * Keeps all later hooks and calls from running until the returned step has been run on the loop. Only while nothing
     * of the application's is running for this client.
     */
    public Runnable pause() {
        Mailbox paused = Mailbox.paused(workers());
        mailbox = paused;
        inMailbox++;
        return () -> {
            if (inMailbox == 1) {
                mailbox = null;
            } else {
                paused.resume();
            }
            jobEnded();
        };
    }

    /** Runs one step, now or later, when no hook or call is waiting or running. Tasks and returned stages may go on. */
    public void whenIdle(Runnable step) {
        if (inMailbox == 0) {
            step.run();
        } else {
            onIdle = step;
        }
    }

    /** The client is in, or never will be: the calls that waited for that go on. */
    public void open() {
        List<Early> waiting = early == null ? List.of() : early;
        early = null;
        for (Early call : waiting) {
            caller.workload().charge(-call.weight);
            call.step.run();
        }
    }

    public void refuse(Failure failure) {
        if (aborted == null) {
            aborted = failure;
        }
        open();
    }

    /** Fails the calls that have not begun, and all later ones. Any thread. */
    public void abortWaiting(Failure failure) {
        if (aborted == null) {
            aborted = failure;
        }
    }

    /** The same, and connect hooks that have not begun never do. */
    public void expel(Failure failure) {
        expelled = true;
        abortWaiting(failure);
    }

    /** Whether a hook or a call is in the mailbox, or a task has not ended. */
    public boolean isBusy() {
        return inMailbox > 0 || tasks > 0;
    }

    @Nullable
    Failure aborted() {
        return aborted;
    }

    /** Runs a job in the mailbox, and counts it against the inbound limit meanwhile. */
    public void runHook(int weight, Runnable hook) {
        caller.workload().beginWork(weight);
        post(() -> {
            LogContext.enter(caller.client());
            JobRunner.runLogged(hook);
            LogContext.leave();
            caller.loop().execute(() -> {
                caller.workload().endWork(weight);
                jobEnded();
            });
        });
    }

    /** Cancels the unfinished calls with this id, and returns whether there was one. */
    public boolean cancel(String id) {
        return cancelEach(call -> id.equals(call.invocation.cancelId()));
    }

    /** Ordinary calls still run: a message that was received is not thrown away because its sender left. */
    public boolean cancelTasks() {
        return cancelEach(RunningCall::isTask);
    }

    public boolean hasTasks() {
        return tasks > 0;
    }

    /** Keeps the client's next answers behind something that has been handed to the broker. */
    public void holdAnswers(CompletionStage<Void> stage) {
        if (replyOrder == null) {
            replyOrder = new ReplyOrder(caller, context.failures());
        }
        replyOrder.hold(stage);
    }

    /** Runs a job in its turn among the answers. */
    public void afterEffects(Runnable job) {
        ReplyOrder holding = holdingAnswers();
        if (holding == null) {
            job.run();
            return;
        }
        holding.pass(failure -> {
            if (failure != null) {
                caller.report(failure);
            }
            job.run();
        });
    }

    /** Sends the answers that wait, because the client is about to be disconnected. */
    public void releaseAnswers() {
        if (replyOrder != null) {
            replyOrder.release();
        }
    }

    /** What an answer must wait in, or null if it can go at once. */
    @Nullable
    ReplyOrder holdingAnswers() {
        return replyOrder == null || replyOrder.isEmpty() ? null : replyOrder;
    }

    /** A call's handler has returned, or its task has been handed to a thread of its own. */
    void leftMailbox(RunningCall call) {
        jobEnded();
        if (call.isTask()) {
            // Tasks are bounded by their number. Their bytes must not stop the reading of a cancellation.
            caller.workload().hold(weight(call.invocation));
            caller.workload().charge(-weight(call.invocation));
        }
    }

    /** Memory is short: fails the calls that have not begun, and cancels the tasks. */
    void abandon(Failure failure) {
        aborted = failure;
        if (mailbox != null) {
            mailbox.remove(RunningCall.class).forEach(call -> call.neverBegun(failure));
        }
        cancelTasks();
    }

    /** Begins to count a call that does not end within this turn of the loop. */
    void track(RunningCall call) {
        Workload workload = caller.workload();
        workload.add(call);
        workload.hold(call.footprintBeyondSize());
        workload.beginWork(weight(call.invocation));
        tasks += call.isTask() ? 1 : 0;
    }

    /** A tracked call's work has ended. After a cancellation that is later than its answer. */
    void untrack(RunningCall call) {
        Workload workload = caller.workload();
        int weight = weight(call.invocation);
        tasks -= call.isTask() ? 1 : 0;
        workload.remove(call);
        workload.hold(-call.footprintBeyondSize() - (call.isTask() ? weight : 0));
        workload.endWork(call.isTask() ? 0 : weight);
    }

    private void start(@Nullable Handler handler, Invocation invocation) {
        if (handler == null) {
            answerUnknown(invocation);
            return;
        }
        checkRate(handler.rateLimiter);
        RunningCall call = new RunningCall(this, handler, invocation);
        // With the loops behind, even an inline handler goes to a worker, where its emits can wait.
        boolean inline = handler.isInline() && invocation.idempotencyKey() == null;
        if (inline && inMailbox == 0 && !context.backlogged().getAsBoolean()) {
            call.runInline();
            return;
        }
        if (call.isTask()) {
            checkRoomForTask();
        }
        caller.workload().checkRoom(weight(invocation) + call.footprintBeyondSize());
        track(call);
        post(call);
    }

    private void jobEnded() {
        Runnable step = onIdle;
        if (--inMailbox == 0 && step != null) {
            onIdle = null;
            step.run();
        }
    }

    private void checkRate(@Nullable RateLimiter limiter) {
        if (limiter == null) {
            return;
        }
        String shared = caller.sharedAllowance();
        if (shared != null) {
            limiter.chargeShared(shared, caller.loop().now());
            return;
        }
        limiter.charge(caller.workload().allowances(), caller.loop().now());
    }

    private void answerUnknown(Invocation invocation) {
        if (invocation.wantsReply()) {
            String message = "unknown event '" + invocation.event() + "' in "
                    + caller.client().namespace();
            invocation.fail(new Failure(Failure.Kind.UNKNOWN_EVENT, 404, message, Json.EMPTY_OBJECT));
        } else {
            invocation.reply(List.of());
        }
    }

    private void post(Runnable job) {
        if (mailbox == null) {
            mailbox = new Mailbox(workers());
        }
        inMailbox++;
        mailbox.add(caller.loop(), job);
    }

    private boolean cancelEach(Predicate<RunningCall> wanted) {
        List<RunningCall> calls = caller.workload().calls(call -> call.calls() == this && wanted.test(call));
        calls.forEach(RunningCall::cancel);
        return !calls.isEmpty();
    }

    private void checkRoomForTask() {
        int perClient = context.limits().get(Limit.TASKS_PER_CLIENT);
        int perConnection = Math.max(perClient, context.workers().tasksPerConnection());
        if (tasks >= perClient) {
            throw context.limits().exceeded(Limit.TASKS_PER_CLIENT);
        } else if (caller.workload().tasks() >= perConnection) {
            context.limits().count(Limit.TASKS_PER_CLIENT);
            throw new Refusal(
                    429, "the connection has too many tasks (its share of the workers is " + perConnection + ")");
        }
    }

    private JobRunner workers() {
        if (workers == null) {
            workers = caller.workload().shareOf(context.workers());
        }
        return workers;
    }

    private static int weight(Invocation invocation) {
        return invocation.size() + CALL_BYTES;
    }
}
