package dev.patchbay.internal.hub;

import dev.patchbay.DisconnectReason;
import dev.patchbay.Refusal;
import dev.patchbay.internal.admission.Admission;
import dev.patchbay.internal.admission.Bannable;
import dev.patchbay.internal.admission.Bans;
import dev.patchbay.internal.admission.Identity;
import dev.patchbay.internal.calls.Calls;
import dev.patchbay.internal.calls.Hooks;
import dev.patchbay.internal.calls.Questions;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.namespaces.LiveNamespace;
import dev.patchbay.internal.namespaces.ServedClient;
import dev.patchbay.internal.recovery.Session;
import dev.patchbay.internal.rooms.Recipient;
import dev.patchbay.internal.rooms.RoomMembership;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.wire.Footprint;
import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One connection's membership of one namespace: whether it is joining, in or gone, and the parts that serve it. Owned by
 * the connection's loop. Other threads only read it, and act through {@link Effects}.
 */
final class Membership extends Recipient implements Bannable {
    static final Failure DISCONNECTED = Failure.refused(403, "the server has disconnected this client");

    /** Roughly what a further membership takes of the heap, and a room beside its name. */
    private static final int MEMBERSHIP_BYTES = 512;

    private static final int ROOM_BYTES = 96;

    private enum State {
        JOINING,
        IN,
        GONE
    }

    final Node node;
    final Connection connection;
    final LiveNamespace namespace;
    final Credentials credentials;
    final Peer peer;
    final boolean wantsTopics;
    final Identity identity;
    final RoomMembership<Membership> rooms;
    final Calls calls;
    final Effects effects = new Effects(this);
    final Member member = new MemberHandle(this);
    final ServedClient client;
    final long createdAtMillis = System.currentTimeMillis();

    private volatile State state = State.JOINING;
    private volatile @Nullable Session session;
    private @Nullable Questions questions;
    private @Nullable Timer expiry;
    private int refreshedBytes;

    Membership(
            Node node, Connection connection, LiveNamespace namespace, String id, Credentials credentials, Peer peer) {
        this.node = node;
        this.connection = connection;
        this.namespace = namespace;
        this.credentials = credentials;
        this.peer = peer;
        this.client = new ClientHandle(this, credentials.auth());
        this.wantsTopics = credentials.wantsTopics();
        this.identity = new Identity(id, credentials.head().user(), node.nextArrival());
        this.rooms = new RoomMembership<>(this, node.broker, namespace.scope());
        this.calls =
                new Calls(new MembershipCaller(this), namespace.definition().callContext());
        connection.workload().hold(footprintOf(credentials));
    }

    static long footprintOf(Credentials credentials) {
        return MEMBERSHIP_BYTES + Footprint.ofArray(credentials.auth().size());
    }

    @Override
    public String id() {
        return identity.id();
    }

    @Override
    public String userId() {
        return identity.user().id();
    }

    @Override
    public long createdAtMillis() {
        return createdAtMillis;
    }

    @Override
    public boolean isBusy() {
        return isJoining() || calls.isBusy();
    }

    @Override
    public void expel() {
        refuse(Bans.FAILURE);
        calls.expel(Bans.FAILURE);
        apply(new Action.Disconnect());
        calls.cancelTasks();
    }

    boolean isJoining() {
        return state == State.JOINING;
    }

    boolean isConnected() {
        return state == State.IN;
    }

    Loop loop() {
        return connection.loop();
    }

    /** Null for a client that cannot resume. */
    @Nullable
    Session session() {
        return session;
    }

    /** {@code restore} runs when the client has been greeted, before anything else reaches it. */
    void admit(@Nullable Session resumable, Runnable restore) {
        if (state != State.JOINING) {
            return;
        }
        session = resumable;
        state = State.IN;
        node.bans.outsidersOf(loop()).forget(this);
        rooms.enter(connection.shard().rooms, identity.user().id());
        watchExpiry();
        node.observers.connected(member);
        peer.admitted(member);
        restore.run();
        // Before the hooks are queued, or a worker could overtake what the connection middleware did.
        effects.runDeferred();
        if (state == State.IN) {
            Hooks.connected(calls, namespace.settings().connectHooks());
        }
        calls.open();
    }

    void refuse(Failure failure) {
        if (state == State.JOINING) {
            calls.refuse(failure);
            end(DisconnectReason.SERVER_DISCONNECTED);
            peer.refused(failure);
        }
    }

    /** Further calls do nothing. */
    void end(DisconnectReason reason) {
        State was = state;
        if (was == State.GONE) {
            return;
        }
        state = State.GONE;
        connection.forget(member);
        connection.workload().hold(-footprintOf(credentials) - refreshedBytes);
        if (was == State.JOINING) {
            node.bans.outsidersOf(loop()).forget(this);
            effects.dropDeferred();
            calls.refuse(Failure.refused(401, "not connected to " + namespace));
            return;
        }
        if (session == null) {
            calls.cancelTasks();
        } else {
            session.leave(reason);
        }
        rooms.exit(connection.shard().rooms);
        rooms.joined().forEach(room -> countRoom(room, -1));
        node.roomChanges.exited(member, rooms.joined(), reason);
        if (questions != null) {
            questions.abandon();
        }
        watchExpiry();
        node.observers.disconnected(member, reason);
        node.bans.outsidersOf(loop()).keep(this);
        Hooks.disconnected(calls, namespace.settings().disconnectHooks(), reason);
        if (session != null) {
            session.handOverWhenIdle();
        }
    }

    /** The client has a new token, which is kept in place of that of any earlier refresh. */
    void refreshed(int bytes) {
        if (state == State.IN) {
            int more = bytes - refreshedBytes;
            refreshedBytes = bytes;
            connection.workload().hold(more);
            watchExpiry();
        }
    }

    /** Sets the timer for the user's expiry in place of any other, or for a client that is gone only ends it. */
    private void watchExpiry() {
        if (expiry != null) {
            expiry.cancel();
        }
        expiry = state == State.IN ? Admission.onExpiry(identity.user(), loop(), this::expire) : null;
    }

    void apply(Action action) {
        if (state != State.IN) {
            return;
        }
        if (action instanceof Action.Emit emit) {
            deliver(emit.event());
            node.observers.delivered(member, emit.event());
        } else if (action instanceof Action.Join join) {
            join(join.room());
            changeApplied();
        } else if (action instanceof Action.Leave leave) {
            leave(leave);
            changeApplied();
        } else {
            if (action instanceof Action.Disconnect) {
                calls.abortWaiting(DISCONNECTED);
            }
            calls.releaseAnswers();
            end(action instanceof Action.Replace ? DisconnectReason.REPLACED : DisconnectReason.SERVER_DISCONNECTED);
            peer.dismissed();
        }
    }

    void deliver(Event event) {
        Session resumable = session;
        if (resumable != null) {
            resumable.sent(event);
        }
        peer.deliver(event);
    }

    void join(String room) {
        if (rooms.isIn(room)) {
            return;
        }
        if (rooms.count() >= node.limits.get(Limit.ROOMS_PER_CLIENT)) {
            peer.report(node.failures.of(node.limits.exceeded(Limit.ROOMS_PER_CLIENT)));
            return;
        }
        countRoom(room, 1);
        holdAnswers(rooms.join(room));
        node.roomChanges.joined(member, room);
    }

    void presenceChanged() {
        if (state == State.IN) {
            node.roomChanges.updated(member, rooms.joined());
        }
    }

    /** This node has missed actions. A client that can resume is made to, and learns so whether it has a gap. */
    void missedActions() {
        if (session != null) {
            connection.close(Closure.OUT_OF_STEP);
        } else {
            tellOfGap();
        }
    }

    /** An event for this client may not have been sent. No later one may pass for proof that it was. */
    void lostEvent() {
        if (session != null) {
            session.end();
        }
        missedActions();
    }

    /** What tells the client of a leave, or null if it does not want to know. */
    @Nullable
    Event noticeOf(Action.Leave leave, long offset) {
        if (!wantsTopics || leave.asked() || !namespace.definition().isTopic(leave.room())) {
            return null;
        }
        Json topic = Json.object().put("topic", leave.room()).build();
        return new Event(Event.UNSUBSCRIBED, List.of(topic), false).at(offset, offset > 0);
    }

    void tellOfGap() {
        if (state == State.IN) {
            peer.deliver(new Event(Event.GAP, List.of(Json.EMPTY_OBJECT), false).at(rooms.position(), false));
        }
    }

    CompletableFuture<List<Json>> ask(Event question, Duration timeout) {
        if (state != State.IN) {
            return CompletableFuture.failedFuture(Questions.gone());
        }
        if (questions == null) {
            questions = new Questions(loop(), node.limits, connection.workload());
        }
        // Counted by the connection, so that a late answer cannot be taken for one to a later membership.
        long id = connection.nextQuestionId();
        return questions.ask(id, question, timeout, () -> {
            if (!peer.ask(question, id)) {
                throw new Refusal(501, "a " + connection.dialect() + " client cannot answer");
            }
        });
    }

    void settle(long questionId, Consumer<CompletableFuture<List<Json>>> how) {
        if (questions != null) {
            questions.settle(questionId, how);
        }
    }

    void holdAnswers(CompletionStage<Void> stage) {
        if (stage != Futures.DONE) {
            calls.holdAnswers(stage);
        }
    }

    private void leave(Action.Leave leave) {
        if (!rooms.leave(leave.room())) {
            return;
        }
        countRoom(leave.room(), -1);
        node.roomChanges.left(member, leave.room());
        Event notice = noticeOf(leave, rooms.position());
        if (notice != null) {
            deliver(notice);
        }
    }

    private void countRoom(String room, int change) {
        connection.workload().hold((long) change * (ROOM_BYTES + room.length()));
    }

    private void changeApplied() {
        if (session != null) {
            session.changeApplied();
        }
    }

    /** Closes the whole connection, which makes a client come back, with a new token if it has one, and resume. */
    private void expire() {
        peer.report(Failure.refused(401, Closure.EXPIRED.text()));
        connection.close(Closure.EXPIRED);
    }
}
