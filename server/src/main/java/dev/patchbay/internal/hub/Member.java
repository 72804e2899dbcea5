package dev.patchbay.internal.hub;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Arguments;
import dev.patchbay.Client;
import dev.patchbay.DisconnectReason;
import dev.patchbay.Handlers;
import dev.patchbay.Handshake;
import dev.patchbay.Refusal;
import dev.patchbay.Task;
import dev.patchbay.User;
import dev.patchbay.internal.config.Emitters;
import dev.patchbay.internal.config.HandlerSettings;
import dev.patchbay.internal.config.Limit;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Client} at run time. The methods of that interface are for any thread, and hand their work to the
 * connection's loop, which owns the state. All other methods are for that loop alone.
 */
public final class Member implements Client {
    private enum State {
        JOINING,
        IN,
        GONE
    }

    /** Belongs to {@link Rooms}. */
    long lastWalk;

    private final Connection connection;
    private final LiveNamespace namespace;
    private final String id;
    private final Credentials credentials;
    private final Peer peer;
    private final long arrival;
    private final Seating seating = new Seating();
    private final Calls calls = new Calls(this);
    private volatile State state = State.JOINING;
    private volatile User user;

    /** Replaced, never changed. Written under this object's lock. */
    private volatile Map<String, Object> attributes = Map.of();

    /** What the connection middleware did to the client, kept until it is in. Null from then on. Guarded by this. */
    private @Nullable List<Runnable> deferred = new ArrayList<>(0);

    private @Nullable Questions questions;

    Member(Connection connection, LiveNamespace namespace, String id, Credentials credentials, Peer peer) {
        this.connection = connection;
        this.namespace = namespace;
        this.id = id;
        this.credentials = credentials;
        this.peer = peer;
        this.user = credentials.head().user();
        this.arrival = namespace.hub().nextArrival();
    }

    @Override
    public String id() {
        return id;
    }

    @Override
    public User user() {
        return user;
    }

    @Override
    public LiveNamespace namespace() {
        return namespace;
    }

    @Override
    public Handshake handshake() {
        return new ClientHandshake(credentials, namespace, connection.dialect());
    }

    @Override
    public boolean isConnected() {
        return state == State.IN;
    }

    @Override
    public Set<String> rooms() {
        return Collections.unmodifiableSet(new LinkedHashSet<>(seating.names()));
    }

    @Override
    public <T> @Nullable T get(String attribute, Class<T> type) {
        return hub().values().attribute(attributes.get(attribute), type);
    }

    @Override
    public synchronized void set(String attribute, @Nullable Object value) {
        Map<String, Object> changed = new HashMap<>(attributes);
        changed.compute(attribute, (name, old) -> value);
        attributes = Map.copyOf(changed);
    }

    @Override
    public void join(String room) {
        List<String> rooms = seating.names();
        if (rooms.size() >= hub().limits().get(Limit.ROOMS_PER_CLIENT) && !rooms.contains(room)) {
            throw hub().limits().exceeded(Limit.ROOMS_PER_CLIENT);
        }
        changeRooms(room, new Action.Join(room));
    }

    @Override
    public void leave(String room) {
        changeRooms(room, new Action.Leave(room));
    }

    @Override
    public CompletionStage<Void> emit(String event, @Nullable Object... arguments) {
        Action emit = new Action.Emit(hub().event(event, arguments, false));
        onLoop(emit.size(), () -> apply(emit));
        return Futures.DONE;
    }

    @Override
    public CompletableFuture<Arguments> ask(Duration timeout, String event, @Nullable Object... arguments) {
        Event question = hub().event(event, arguments, false);
        if (state == State.JOINING) {
            throw new IllegalStateException("a client cannot answer before it is in: ask from onConnect()");
        }
        Executor loop = job -> onLoop(question.size(), job);
        return hub().workers()
                .offLoop(CompletableFuture.supplyAsync(() -> askNow(question, timeout), loop)
                        .thenCompose(answer -> answer)
                        .thenApply(hub().values()::wrap));
    }

    @Override
    public void emitError(Refusal error) {
        Failure failure = hub().failures().of(error);
        onLoop(failure.parameters().size(), () -> peer.report(failure));
    }

    @Override
    public <T> T emitters(Class<T> type) {
        Emitters declared = hub().settings().emitters().get(type);
        if (declared == null) {
            throw new IllegalArgumentException(
                    type.getName() + " is unknown: declare it with emitters() on its namespace");
        }
        Member other = connection.members().stream()
                .filter(member -> member.namespace.settings() == declared.namespace() && member.isConnected())
                .findFirst()
                .orElseThrow(() -> new Refusal(
                        409,
                        "this connection has not joined " + declared.namespace().name()));
        return type.cast(declared.factory().apply(other));
    }

    @Override
    public void disconnect() {
        onLoop(0, () -> apply(new Action.Disconnect()));
    }

    @Override
    public String toString() {
        return "client " + id + " of " + namespace;
    }

    /** Runs the handler for an event. */
    public void call(Invocation invocation) {
        calls.dispatch(namespace.definition().handlerFor(invocation.event()), invocation);
    }

    /** Runs a dialect's own work as a task of this client, inside the namespace's middleware. */
    public void runTask(Invocation invocation, Handlers.Reply<Task> work) {
        Handler handler = new Handler(
                "a dialect's task",
                HandlerSettings.Mode.TASK,
                List.of(),
                (task, none) -> work.handle(task),
                namespace.settings().callMiddleware(),
                hub().values());
        calls.dispatch(handler, invocation);
    }

    /** Whether an event has a handler under its own name. */
    public boolean handles(String event) {
        return namespace.settings().handlers().containsKey(event);
    }

    public boolean isTask(String event) {
        Handler handler = namespace.definition().handlerFor(event);
        return handler != null && handler.mode == HandlerSettings.Mode.TASK;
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

    /** What a client that asks is told about itself when it is let in. */
    public Json welcome() {
        return Json.object().put("id", id).put("recovered", false).build();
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
            takeDeferred();
            calls.refuse(Failure.refused(401, "not connected to " + namespace));
            return;
        }
        seating.exit(this, connection.shard());
        seating.seated().forEach(room -> namespace.definition().roomWatch.changed(this, room, false));
        if (questions != null) {
            questions.abandon();
        }
        calls.cancelTasks();
        Hooks.disconnected(this, reason);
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

    void admit() {
        if (state != State.JOINING) {
            return;
        }
        state = State.IN;
        seating.enter(this, connection.shard());
        peer.admitted(this);
        Hooks.connected(this);
        takeDeferred().forEach(Runnable::run);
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
        peer.deliver(event);
    }

    void apply(Action action) {
        if (state != State.IN) {
            return;
        }
        if (action instanceof Action.Emit emit) {
            deliver(emit.event());
        } else if (action instanceof Action.Join join) {
            seat(join.room());
        } else if (action instanceof Action.Leave leave) {
            unseat(leave.room());
        } else {
            end(DisconnectReason.SERVER_DISCONNECTED);
            peer.dismissed();
        }
    }

    CompletableFuture<List<Json>> askNow(Event question, Duration timeout) {
        if (questions == null) {
            questions = new Questions(this);
        }
        return questions.ask(question, timeout);
    }

    Snapshot snapshot() {
        return new Snapshot(
                id, user, Collections.unmodifiableSet(new LinkedHashSet<>(seating.seated())), attributes, arrival);
    }

    /** Runs a job on the loop, after what this thread has already done to the client. Any thread. */
    void onLoop(int size, Runnable job) {
        if (state != State.IN && defer(job)) {
            return;
        }
        hub().awaitRoomInBacklog();
        hub().backlog().run(loop(), size, job);
    }

    Credentials credentials() {
        return credentials;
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

    private void changeRooms(String room, Action change) {
        seating.expect(hub().limits().checkName("a room", room), change instanceof Action.Join);
        onLoop(0, () -> {
            apply(change);
            seating.settle();
        });
    }

    private void seat(String room) {
        if (seating.has(room)) {
            return;
        }
        if (seating.count() >= hub().limits().get(Limit.ROOMS_PER_CLIENT)) {
            peer.report(hub().failures().of(hub().limits().exceeded(Limit.ROOMS_PER_CLIENT)));
            return;
        }
        seating.join(this, room);
        namespace.definition().roomWatch.changed(this, room, true);
    }

    private void unseat(String room) {
        if (seating.has(room)) {
            seating.leave(room);
            namespace.definition().roomWatch.changed(this, room, false);
        }
    }

    private synchronized boolean defer(Runnable job) {
        return deferred != null && deferred.add(job);
    }

    private synchronized List<Runnable> takeDeferred() {
        List<Runnable> jobs = requireNonNull(deferred);
        deferred = null;
        return jobs;
    }
}
