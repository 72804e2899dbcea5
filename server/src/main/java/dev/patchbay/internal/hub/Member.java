package dev.patchbay.internal.hub;

import dev.patchbay.DisconnectReason;
import dev.patchbay.Handlers;
import dev.patchbay.Refusal;
import dev.patchbay.Task;
import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.calls.Workload;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.namespaces.LiveNamespace;
import dev.patchbay.internal.namespaces.ServedClient;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * One connection's membership of one namespace, as dialects and features see it. Its methods are for the connection's
 * loop, apart from those that only read.
 */
public interface Member {
    /** Runs the handler for an event. */
    void call(Invocation invocation);

    /** Runs a dialect's own work as a task of this client, inside the namespace's middleware. */
    void runTask(Invocation invocation, Handlers.Reply<Task> work);

    /** Runs a dialect's own step on a worker, after the calls before it and outside the middleware. */
    void runInTurn(Invocation invocation, Runnable step);

    /** Subscribes to the topic that is the invocation's first argument, and replies true. */
    void subscribe(Invocation invocation);

    void unsubscribe(Invocation invocation);

    /**
     * Cancels the unfinished calls with this id, also those of the session's earlier connections. The stage completes on
     * the loop, with whether there was one.
     */
    CompletionStage<Boolean> cancel(String cancelId);

    /** Whether an event has a handler under its own name. */
    boolean handles(String event);

    boolean isTask(String event);

    /** Takes the client's answer to a question. A late or unasked one is ignored. */
    void answered(long questionId, List<Json> values);

    /** Takes the client's word that it cannot answer a question. */
    void declined(long questionId, Refusal why);

    /** Tells the client of a failure that belongs to no call. */
    void report(Failure failure);

    /** Ends the membership. Further calls do nothing. */
    void end(DisconnectReason reason);

    /** The secret that the client can resume by, or null if it has no session. */
    @Nullable
    String sessionKey();

    /** What a client that asks is told about itself when it is let in. */
    Json welcome();

    boolean isRecovered();

    boolean isConnected();

    String id();

    long createdAtMillis();

    LiveNamespace namespace();

    ServedClient client();

    Snapshot snapshot();

    Loop loop();

    /** The connection's, which all its memberships share. */
    Workload workload();

    /** What carries the connection: {@code polling}, {@code websocket} or {@code http}. */
    String transport();
}
