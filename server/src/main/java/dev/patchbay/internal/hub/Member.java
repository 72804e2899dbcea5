package dev.patchbay.internal.hub;

import dev.patchbay.Client;
import dev.patchbay.DisconnectReason;
import dev.patchbay.Handlers;
import dev.patchbay.Refusal;
import dev.patchbay.Task;
import dev.patchbay.User;
import dev.patchbay.internal.broker.StoredSession;
import dev.patchbay.internal.config.RecoverySettings;
import dev.patchbay.internal.config.handlers.HandlerSettings;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * One connection's membership of one namespace: what a dialect passes a client's messages to. Owned by the connection's
 * loop. Other threads only read it, and act through {@link Effects}.
 */
public final class Member {
    private enum State {
        JOINING,
        IN,
        GONE
    }

    /** Belongs to {@link Rooms}. */
    long lastWalk;

    private final Connection connection;
    private final LiveNamespace namespace;
    private final Credentials credentials;
    private final Peer peer;
    private final Client client = new ClientHandle(this);
    private final Seating seating = new Seating(this);
    private final Effects effects = new Effects(this);
    private final Calls calls = new Calls(this);
    private volatile State state = State.JOINING;

    /** These change only while the client joins: to who it turns out to be, and to who it was before. */
    private volatile String id;

    private volatile User user;
    private long arrival;
    private final long createdAtMillis = System.currentTimeMillis();

    /** Replaced, never changed. Written under this object's lock. */
    private volatile Map<String, Object> attributes = Map.of();

    private volatile @Nullable Recovery recovery;
    private @Nullable Questions questions;
    private @Nullable Gate gate;
    private @Nullable Timer expiry;

    Member(Connection connection, LiveNamespace namespace, String id, Credentials credentials, Peer peer) {
        this.connection = connection;
        this.namespace = namespace;
        this.id = id;
        this.credentials = credentials;
        this.peer = peer;
        this.user = credentials.head().user();
        this.arrival = namespace.hub().nextArrival();
    }

    /** Runs the handler for an event. */
    public void call(Invocation invocation) {
        calls.dispatch(namespace.definition().handlerFor(invocation.event()), invocation);
    }

    /** Runs a dialect's own work as a task of this client, inside the namespace's middleware. */
    public void runTask(Invocation invocation, Handlers.Reply<Task> work) {
        calls.dispatch(namespace.definition().task(work, hub().values()), invocation);
    }

    /** Runs a dialect's own step on a worker, after the calls before it and outside the middleware. */
    public void runInTurn(Invocation invocation, Runnable step) {
        calls.dispatch(Handler.builtIn("a dialect's step", hub().values(), (member, unused) -> step.run()), invocation);
    }

    /** Subscribes to the topic that is the invocation's first argument, and replies true. */
    public void subscribe(Invocation invocation) {
        calls.dispatch(namespace.definition().subscribe, invocation);
    }

    public void unsubscribe(Invocation invocation) {
        calls.dispatch(namespace.definition().unsubscribe, invocation);
    }

    /** Cancels the unfinished calls with this id, and returns whether there was one. */
    public boolean cancel(String cancelId) {
        return calls.cancel(cancelId);
    }

    /** Whether an event has a handler under its own name. */
    public boolean handles(String event) {
        return namespace.settings().handlers().containsKey(event);
    }

    public boolean isTask(String event) {
        Handler handler = namespace.definition().handlerFor(event);
        return handler != null && handler.mode == HandlerSettings.Mode.TASK;
    }

    /** Takes the client's answer to a question. A late or unasked one is ignored. */
    public void answered(long questionId, List<Json> values) {
        if (questions != null) {
            questions.settle(questionId, answer -> answer.complete(values));
        }
    }

    /** Takes the client's word that it cannot answer a question. */
    public void declined(long questionId, Refusal why) {
        if (questions != null) {
            questions.settle(questionId, answer -> answer.completeExceptionally(why));
        }
    }

    /** Ends the membership. Further calls do nothing. */
    public void end(DisconnectReason reason) {
        State was = state;
        if (was == State.GONE) {
            return;
        }
        state = State.GONE;
        connection.forget(this);
        if (was == State.JOINING) {
            effects.takeDeferred();
            calls.refuse(Failure.refused(401, "not connected to " + namespace));
            return;
        }
        if (recovery == null) {
            calls.cancelTasks();
        } else {
            recovery.leave(reason);
        }
        // A client that was replaced is still in its rooms, on its new connection.
        seating.exit(reason != DisconnectReason.REPLACED);
        if (questions != null) {
            questions.abandon();
        }
        watchExpiry();
        hub().observers().forEach(observer -> observer.disconnected(this, reason));
        Hooks.disconnected(this, reason);
    }

    /** The secret that the client can resume by, or null if it has no session. */
    public @Nullable String sessionKey() {
        return recovery == null ? null : recovery.key();
    }

    /** What a client that asks is told about itself when it is let in. */
    public Json welcome() {
        return Json.object()
                .put("id", id)
                .put("recovered", isRecovered())
                .put("key", sessionKey())
                .put("offset", recovery == null ? null : String.valueOf(recovery.greetedAt()))
                .build();
    }

    public boolean isRecovered() {
        return recovery != null && recovery.isRecovered();
    }

    public boolean isConnected() {
        return state == State.IN;
    }

    public String id() {
        return id;
    }

    public long createdAtMillis() {
        return createdAtMillis;
    }

    public User user() {
        return user;
    }

    public LiveNamespace namespace() {
        return namespace;
    }

    public Client client() {
        return client;
    }

    public Peer peer() {
        return peer;
    }

    public Connection connection() {
        return connection;
    }

    /** Any thread. */
    void identify(User authenticated) {
        user = authenticated;
    }

    /** Sets the timer for the user's expiry in place of any other, or for a client that is gone only ends it. */
    void watchExpiry() {
        if (expiry != null) {
            expiry.cancel();
        }
        expiry = state == State.IN ? Standing.timerFor(this) : null;
    }

    /** The client has passed the namespace's rules. It is admitted once the broker is ready for it. */
    void approve() {
        RecoverySettings settings = namespace.settings().recovery();
        Resume resume = credentials.resume();
        if (state != State.JOINING) {
            return;
        }
        if (settings == null || resume == null) {
            admitWithoutSession();
        } else {
            Recovery session = new Recovery(this, resume, settings);
            recovery = session;
            session.begin();
        }
    }

    void admitWithoutSession() {
        recovery = null;
        Admission.whenReachable(this, () -> admit(() -> {}));
    }

    /** Becomes who the client was before. What the connection middleware has just set wins over older attributes. */
    synchronized void adopt(StoredSession session) {
        Map<String, Object> merged = new HashMap<>(session.attributes());
        merged.putAll(attributes);
        id = session.clientId();
        arrival = session.arrival();
        attributes = Map.copyOf(merged);
    }

    /** {@code restore} runs when the client has been greeted, before anything else reaches it. */
    void admit(Runnable restore) {
        if (state != State.JOINING) {
            return;
        }
        state = State.IN;
        seating.enter();
        watchExpiry();
        hub().observers().forEach(observer -> observer.connected(this));
        peer.admitted(this);
        restore.run();
        Hooks.connected(this);
        effects.takeDeferred().forEach(Runnable::run);
        calls.open();
    }

    void refuse(Failure failure) {
        if (state == State.JOINING) {
            calls.refuse(failure);
            end(DisconnectReason.SERVER_DISCONNECTED);
            peer.refused(failure);
        }
    }

    void deliver(Event event) {
        Recovery session = recovery;
        if (session != null) {
            session.sent(event);
        }
        peer.deliver(event);
    }

    void apply(Action action) {
        if (state != State.IN) {
            return;
        }
        if (action instanceof Action.Emit emit) {
            deliver(emit.event());
            hub().observers().stream()
                    .filter(Observer::wantsDeliveries)
                    .forEach(observer -> observer.delivered(this, emit.event()));
        } else if (action instanceof Action.Join join) {
            seating.join(join.room());
        } else if (action instanceof Action.Leave leave) {
            seating.leave(leave.room());
        } else {
            if (gate != null) {
                gate.open();
            }
            end(action instanceof Action.Replace ? DisconnectReason.REPLACED : DisconnectReason.SERVER_DISCONNECTED);
            peer.dismissed();
        }
    }

    /** This node has missed actions. A client that can resume is made to, and learns so whether it has a gap. */
    void missedActions() {
        if (recovery != null) {
            connection.close(Closure.OUT_OF_STEP);
        } else {
            tellOfGap();
        }
    }

    void tellOfGap() {
        if (state == State.IN) {
            peer.deliver(new Event(Event.GAP, List.of(Json.EMPTY_OBJECT), false).at(seating.position(), false));
        }
    }

    CompletableFuture<List<Json>> ask(Event question, Duration timeout) {
        if (questions == null) {
            questions = new Questions(this);
        }
        return questions.ask(question, timeout);
    }

    /** Tells the client of a failure that belongs to no call. Any thread. */
    void report(Failure failure) {
        effects.onLoop(failure.parameters().size(), () -> afterEffects(() -> peer.report(failure)));
    }

    /** Any thread. */
    void setAttribute(String name, @Nullable Object value) {
        synchronized (this) {
            Map<String, Object> changed = new HashMap<>(attributes);
            changed.compute(name, (key, old) -> value);
            attributes = Map.copyOf(changed);
        }
        Recovery session = recovery;
        if (session != null) {
            effects.onLoop(0, () -> holdAnswers(session.saveAttributes()));
        }
    }

    void holdAnswers(CompletionStage<Void> stage) {
        if (stage != Futures.DONE) {
            gate().hold(stage);
        }
    }

    boolean isHoldingAnswers() {
        return gate != null && !gate.isOpen();
    }

    void afterEffects(Runnable job) {
        if (!isHoldingAnswers()) {
            job.run();
            return;
        }
        gate().pass(failure -> {
            if (failure != null) {
                peer.report(failure);
            }
            job.run();
        });
    }

    Gate gate() {
        if (gate == null) {
            gate = new Gate(this);
        }
        return gate;
    }

    Snapshot snapshot() {
        return new Snapshot(
                id, user, Collections.unmodifiableSet(new LinkedHashSet<>(seating.seated())), attributes, arrival);
    }

    boolean isJoining() {
        return state == State.JOINING;
    }

    long arrival() {
        return arrival;
    }

    public Map<String, Object> attributes() {
        return attributes;
    }

    Credentials credentials() {
        return credentials;
    }

    Seating seating() {
        return seating;
    }

    Effects effects() {
        return effects;
    }

    Calls calls() {
        return calls;
    }

    Hub hub() {
        return namespace.hub();
    }

    Loop loop() {
        return connection.loop();
    }
}
