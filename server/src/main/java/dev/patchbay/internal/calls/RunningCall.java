package dev.patchbay.internal.calls;

import dev.patchbay.Arguments;
import dev.patchbay.Audience;
import dev.patchbay.Client;
import dev.patchbay.Namespace;
import dev.patchbay.Payload;
import dev.patchbay.Refusal;
import dev.patchbay.Task;
import dev.patchbay.internal.errors.Failures;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** One call, from its handler to its answer. The answer is always given on the client's loop, and once. */
final class RunningCall implements Task, Runnable {
    /** Roughly what its objects and its dialect's take, beyond what counts against the inbound limit. */
    private static final int OBJECT_BYTES = 384;

    final Invocation invocation;

    /** The neighbours in the list of {@link Workload}. */
    @Nullable
    RunningCall older;

    @Nullable
    RunningCall newer;

    private final Calls calls;
    private final Caller caller;
    private final Handler handler;
    private final long begunAt;
    private final boolean onlyTask;
    private long footprint = -1;

    /** Whether it is counted as waiting for a stage, and whether it has ended. Owned by the loop. */
    private boolean awaitsStage;

    private boolean ended;
    private final Cancellation cancellation = new Cancellation();

    RunningCall(Calls calls, Handler handler, Invocation invocation) {
        this.calls = calls;
        this.caller = calls.caller;
        this.handler = handler;
        this.invocation = invocation;
        this.begunAt = caller.isObserved() ? System.nanoTime() : 0;
        this.onlyTask = caller.workload().tasks() == 0;
    }

    @Override
    public String event() {
        return invocation.event();
    }

    @Override
    public Arguments arguments() {
        return calls.context.values().wrap(invocation.arguments());
    }

    @Override
    public Payload options() {
        return calls.context.values().payload(invocation.options());
    }

    @Override
    public boolean wantsReply() {
        return invocation.wantsReply();
    }

    @Override
    public Client client() {
        return caller.client();
    }

    @Override
    public Namespace namespace() {
        return client().namespace();
    }

    @Override
    public Audience to(String... rooms) {
        return caller.audience(Target.EVERYONE).to(rooms);
    }

    @Override
    public Audience others() {
        return caller.audience(Target.EVERYONE.excluding(List.of(Target.clientKey(client().id()))));
    }

    @Override
    public void progress(@Nullable Object value) {
        if (isCancelled()) {
            throw new CancellationException("the task was cancelled");
        }
        if (invocation.cancelId() != null) {
            Json json = calls.context.values().json(value);
            caller.onLoop(json.size(), () -> {
                if (!cancellation.isSettled() && !caller.forwardProgress(invocation, json)) {
                    invocation.progress(json);
                }
            });
        }
    }

    @Override
    public boolean isCancelled() {
        return cancellation.isCancelled();
    }

    @Override
    public void onCancel(Runnable action) {
        cancellation.onCancel(action);
    }

    @Override
    public InputStream input() {
        return requireByteSession(invocation.input());
    }

    @Override
    public OutputStream output() {
        return requireByteSession(invocation.output());
    }

    Calls calls() {
        return calls;
    }

    /** Worked out once, and only for a call that leaves the loop. On the loop. */
    long footprintBeyondSize() {
        if (footprint < 0) {
            footprint = OBJECT_BYTES + invocation.footprintBeyondSize();
        }
        return footprint;
    }

    /** It has been taken out of the mailbox. On the loop. */
    void neverBegun(Failure failure) {
        calls.leftMailbox(this);
        finish(Outcome.failed(failure));
    }

    boolean isTask() {
        return handler.isTask();
    }

    /** On the loop. */
    void cancel() {
        if (cancellation.cancel(calls.context.workers().callbacks())) {
            tell(Outcome.failed(Failure.CANCELLED));
        }
    }

    /** On the loop. */
    void runInline() {
        LoopWatchdog watchdog = calls.context.watchdog();
        watchdog.running(caller.loop(), this);
        Object result = invoke();
        watchdog.running(caller.loop(), null);
        if (result instanceof CompletionStage<?> stage && stage != Futures.DONE) {
            calls.track(this);
            countAsAwaitingStage();
            finishAfter(stage);
        } else if (calls.holdingAnswers() != null) {
            calls.track(this);
            finish(outcomeOf(result));
        } else {
            answer(outcomeOf(result));
        }
    }

    /** On a worker, in the order of the client's calls. */
    @Override
    public void run() {
        if (isTask()) {
            caller.loop().execute(() -> calls.leftMailbox(this));
            startTask();
            return;
        }
        Object result = invoke();
        if (result instanceof CompletionStage<?> stage && stage != Futures.DONE) {
            finishAfter(stage);
            caller.loop().execute(() -> {
                calls.leftMailbox(this);
                countAsAwaitingStage();
            });
            return;
        }
        Outcome outcome = outcomeOf(result);
        caller.loop().execute(() -> {
            calls.leftMailbox(this);
            finish(outcome);
        });
    }

    private <T> T requireByteSession(@Nullable T stream) {
        if (stream == null) {
            throw new Refusal("'" + event() + "' streams bytes: call it in a sock-rpc byte session");
        }
        return stream;
    }

    private void startTask() {
        if (!calls.context.workers().startTask(this::runTask, onlyTask)) {
            finishOnLoop(Outcome.failed(Failure.refused(503, "the server is running too many tasks")));
        }
    }

    private void runTask() {
        Object result = cancellation.interruptibly(this::invoke);

        if (result instanceof CompletionStage<?> stage) {
            caller.loop().execute(this::countAsAwaitingStage);
            finishAfter(stage);
        } else {
            finishOnLoop(outcomeOf(result));
        }
    }

    /** The handler's result, or the {@link Outcome} of its failure. */
    private @Nullable Object invoke() {
        Failure aborted = isCancelled() ? Failure.CANCELLED : calls.aborted();
        if (aborted != null) {
            return Outcome.failed(aborted);
        }
        LogContext.enter(client(), event());
        try {
            handler.authorize(client().user());
            String key = invocation.idempotencyKey();
            return key == null || handler.ignoresKeys
                    ? runHandler()
                    : cancellable(new Idempotency(calls, invocation, key).runOnce(this::runToOutcome));
        } catch (Throwable thrown) {
            return failed(thrown);
        } finally {
            LogContext.leave();
        }
    }

    private @Nullable Object runHandler() {
        try {
            return cancellable(handler.run(this, invocation));
        } catch (Throwable thrown) {
            return failed(thrown);
        }
    }

    private CompletionStage<Outcome> runToOutcome() {
        Object result = runHandler();
        return result instanceof CompletionStage<?> stage
                ? outcomeAfter(stage)
                : CompletableFuture.completedFuture(outcomeOf(result));
    }

    private @Nullable Object cancellable(@Nullable Object result) {
        if (isTask() && result instanceof Future<?> future) {
            cancellation.onCancel(() -> future.cancel(true));
        }
        return result;
    }

    private CompletionStage<Outcome> outcomeAfter(CompletionStage<?> stage) {
        return stage.handle((value, thrown) -> thrown == null ? outcomeOf(value) : failed(thrown));
    }

    private void finishAfter(CompletionStage<?> stage) {
        outcomeAfter(stage).thenAccept(this::finishOnLoop);
    }

    private Outcome outcomeOf(@Nullable Object result) {
        if (result instanceof Outcome outcome) {
            return outcome;
        }
        try {
            return new Outcome(calls.context.values().spread(result == Futures.DONE ? null : result), null);
        } catch (Throwable notJson) {
            return failed(notJson);
        }
    }

    private Outcome failed(Throwable thrown) {
        Throwable cause = Futures.cause(thrown);
        // These are how a thread learns that it is cancelled. Anything else is still worth the log.
        boolean interruption = cause instanceof CancellationException
                || cause instanceof InterruptedException
                || cause instanceof IOException;
        if (interruption && (isCancelled() || calls.context.workers().isStopped())) {
            return Outcome.failed(Failure.CANCELLED);
        }
        return Outcome.failed(calls.context
                .failures()
                .of(cause, "the handler for '" + handler.name + "' in " + namespace(), this::secrets));
    }

    private List<String> secrets() {
        List<String> secrets = new ArrayList<>(Failures.tokensOf(client().handshake()));
        if (event().equals(Invocation.REFRESH)) {
            invocation.arguments().stream()
                    .filter(token -> token.is(Json.Kind.STRING))
                    .map(Json::string)
                    .forEach(secrets::add);
        }
        return secrets;
    }

    private void countAsAwaitingStage() {
        if (!ended) {
            awaitsStage = true;
            caller.workload().countStages(1);
        }
    }

    private void finishOnLoop(Outcome outcome) {
        caller.loop().run(() -> finish(outcome));
    }

    private void finish(Outcome outcome) {
        ReplyOrder holding = calls.holdingAnswers();
        if (holding != null) {
            holding.pass(ahead -> finishNow(ahead == null ? outcome : Outcome.failed(ahead)));
        } else {
            finishNow(outcome);
        }
    }

    private void finishNow(Outcome outcome) {
        ended = true;
        if (awaitsStage) {
            caller.workload().countStages(-1);
        }
        calls.untrack(this);
        answer(outcome);
    }

    private void answer(Outcome outcome) {
        if (cancellation.settle()) {
            tell(outcome);
        }
    }

    private void tell(Outcome outcome) {
        if (begunAt != 0) {
            caller.answered(handler.name, outcome.failure(), System.nanoTime() - begunAt);
        }
        if (isTask() && caller.forwardResult(invocation, outcome.values(), outcome.failure())) {
            invocation.answeredElsewhere();
        } else if (outcome.failure() == null) {
            invocation.reply(outcome.values());
        } else {
            invocation.fail(outcome.failure());
        }
    }
}
