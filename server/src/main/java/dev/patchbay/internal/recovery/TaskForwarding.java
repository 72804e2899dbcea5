package dev.patchbay.internal.recovery;

import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.config.RecoverySettings;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.model.TaskResult;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Sends what one connection's tasks report to whichever connection has their session, and keeps them running for as
 * long as that session lasts. Owned by the connection's loop.
 */
public final class TaskForwarding {
    private static final int CHECK_MILLIS = 2_000;

    private enum State {
        CONNECTED,
        AWAY,
        ENDED
    }

    private final Sessions sessions;
    private final Scope scope;
    private final RecoverySettings settings;
    private final SessionClient client;
    private final String sessionKey;
    private State state = State.CONNECTED;

    TaskForwarding(Sessions sessions, SessionClient client, Scope scope, RecoverySettings settings, String sessionKey) {
        this.sessions = sessions;
        this.client = client;
        this.scope = scope;
        this.settings = settings;
        this.sessionKey = sessionKey;
    }

    /** Returns false if the progress is for the connection that called. */
    public boolean progress(Invocation task, Json value) {
        boolean forwarded = state == State.AWAY && task.isAwaitedAfterResume();
        if (forwarded) {
            publish(new Event(Invocation.PROGRESS, List.of(task.progressReport(value)), true));
        }
        return forwarded;
    }

    /** Returns false if the result is for the connection that called. */
    public boolean result(Invocation task, List<Json> values, @Nullable Failure failure) {
        boolean forwarded = task.isAwaitedAfterResume()
                && (state == State.AWAY || (state == State.CONNECTED && task.wantsRecoverableResult()));
        if (forwarded) {
            Event result = new TaskResult(task.id(), task.event(), Json.single(values), failure).toEvent();
            publishUntilKept(
                    result, client.loop().now() + settings.sessionLifetime().toMillis());
        }
        return forwarded;
    }

    /** The connection has gone, and the session may go on. */
    void detach() {
        state = State.AWAY;
        if (client.calls().hasTasks()) {
            DetachedTasks.Left left = new DetachedTasks.Left(client.loop(), client.calls());
            sessions.detachedTasks.add(sessionKey, left);
            checkLater(left);
        }
    }

    /** The session has ended. */
    void end() {
        state = State.ENDED;
        client.calls().cancelTasks();
    }

    private CompletionStage<Void> publish(Event event) {
        Target caller = Target.of(Target.clientKey(client.identity().id()));
        return sessions.broker.publish(scope, caller, new Action.Emit(event));
    }

    /** Nobody else would notice a failure, and the caller would wait for ever. A repeat is known by its id. */
    private void publishUntilKept(Event result, long deadline) {
        Loop loop = client.loop();
        publish(result)
                .whenCompleteAsync(
                        (none, thrown) -> {
                            if (thrown != null && loop.now() < deadline) {
                                loop.after(CHECK_MILLIS, () -> publishUntilKept(result, deadline));
                            }
                        },
                        loop);
    }

    private void checkLater(DetachedTasks.Left left) {
        client.loop().after(Math.min(CHECK_MILLIS, settings.window().toMillis()), () -> check(left));
    }

    /** The caller is gone for good only when its session is, wherever it may have resumed. */
    private void check(DetachedTasks.Left left) {
        if (state == State.ENDED || !client.calls().hasTasks()) {
            sessions.detachedTasks.remove(sessionKey, left);
            return;
        }
        sessions.broker
                .history()
                .load(scope, sessionKey)
                .whenCompleteAsync(
                        (found, thrown) -> {
                            if (thrown == null && found.isEmpty()) {
                                end();
                            }
                            checkLater(left);
                        },
                        client.loop());
    }
}
