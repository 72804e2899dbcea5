package dev.patchbay.internal.hub;

import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * What the application does to one client, on its way from any thread to the client's loop, in order. With recovery the
 * way leads through the broker, so that the history has it too.
 */
final class Effects {
    private final Membership membership;

    /** What the connection middleware did, kept until the client is in. Null from then on. Written under this lock. */
    private volatile @Nullable List<Runnable> deferred = new ArrayList<>(0);

    Effects(Membership membership) {
        this.membership = membership;
    }

    /** {@code afterwards} runs on the loop once the action has been applied, or has failed. */
    CompletionStage<Void> perform(Action action, @Nullable Runnable afterwards) {
        if (membership.namespace.scope().journal() == null) {
            onLoop(action.size(), () -> {
                membership.apply(action);
                runIfAny(afterwards);
            });
            return Futures.DONE;
        }
        return defer(() -> publish(action, afterwards)) ? Futures.DONE : publish(action, afterwards);
    }

    private CompletionStage<Void> publish(Action action, @Nullable Runnable afterwards) {
        membership.node.publisher.awaitRoom();
        CompletionStage<Void> published = membership.node.broker.publish(
                membership.namespace.scope(), Target.of(Target.clientKey(membership.id())), action);
        track(published);
        if (!(action instanceof Action.Emit)) {
            published.whenCompleteAsync(
                    (none, thrown) -> {
                        // Taking access away cannot wait for a broker that is away.
                        if (thrown != null && !(action instanceof Action.Join)) {
                            membership.apply(action);
                        }
                        runIfAny(afterwards);
                    },
                    membership.loop());
        }
        // No thread of the broker's may run the application's code.
        return membership.node.workers.offLoopUnlessDone(published);
    }

    /** Keeps the client's next answer behind something that its handler has handed to the broker. */
    void track(CompletionStage<Void> published) {
        if (published != Futures.DONE) {
            onLoop(0, () -> membership.calls.holdAnswers(published));
        } else if (membership.namespace.scope().journal() != null
                && membership.loop().isCurrent()) {
            // The action is in the loop's queue, which an inline handler's answer would overtake.
            membership.calls.holdAnswers(published);
        }
    }

    /** Runs a job on the loop, after what this thread has already done to the client. */
    void onLoop(int size, Runnable job) {
        if (!defer(job)) {
            membership.node.publisher.awaitRoom();
            membership.node.backlog.run(membership.loop(), size, job);
        }
    }

    /** Tells the client of a failure that belongs to no call, in its turn among the answers. */
    void report(Failure failure) {
        onLoop(failure.parameters().size(), () -> membership.calls.afterEffects(() -> membership.peer.report(failure)));
    }

    /** Does what was deferred, and ends the deferring. Other threads' later effects stay behind it. On the loop. */
    void runDeferred() {
        for (List<Runnable> jobs = takeDeferred(); !jobs.isEmpty(); jobs = takeDeferred()) {
            jobs.forEach(Runnable::run);
        }
    }

    synchronized void dropDeferred() {
        deferred = null;
    }

    /** Takes the jobs that wait. If there are none, no more will. */
    private synchronized List<Runnable> takeDeferred() {
        List<Runnable> jobs = deferred == null ? List.of() : deferred;
        deferred = jobs.isEmpty() ? null : new ArrayList<>(0);
        return jobs;
    }

    private boolean defer(Runnable job) {
        if (deferred == null) {
            return false;
        }
        synchronized (this) {
            return deferred != null && deferred.add(job);
        }
    }

    private static void runIfAny(@Nullable Runnable job) {
        if (job != null) {
            job.run();
        }
    }
}
