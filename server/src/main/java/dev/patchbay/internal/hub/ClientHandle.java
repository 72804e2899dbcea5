package dev.patchbay.internal.hub;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Arguments;
import dev.patchbay.Client;
import dev.patchbay.Handshake;
import dev.patchbay.Namespace;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import dev.patchbay.internal.admission.Admission;
import dev.patchbay.internal.admission.ClientHandshake;
import dev.patchbay.internal.config.handlers.Emitters;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.namespaces.LiveNamespace;
import dev.patchbay.internal.namespaces.Rehearsal;
import dev.patchbay.internal.namespaces.ServedClient;
import dev.patchbay.internal.recovery.Session;
import dev.patchbay.internal.rooms.ClientRooms;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A {@link Membership} as the application holds it: safe on any thread, because it hands its work to its loop. */
final class ClientHandle implements ServedClient {
    private final Membership membership;

    /** What the client connected with, and in it the token of its last refresh. */
    private volatile Json latestAuth;

    ClientHandle(Membership membership, Json auth) {
        this.membership = membership;
        this.latestAuth = auth;
    }

    @Override
    public String id() {
        return membership.id();
    }

    @Override
    public User user() {
        return membership.identity.user();
    }

    @Override
    public Namespace namespace() {
        return membership.namespace;
    }

    @Override
    public Handshake handshake() {
        return handshakeWith(membership.credentials.auth(), membership.namespace);
    }

    @Override
    public boolean isConnected() {
        return membership.isConnected();
    }

    @Override
    public boolean isRecovered() {
        return membership.member.isRecovered();
    }

    @Override
    public Set<String> rooms() {
        return Collections.unmodifiableSet(membership.rooms.rooms().names());
    }

    @Override
    public <T> @Nullable T get(String attribute, Class<T> type) {
        return membership.node.values.attribute(membership.identity.attributes().get(attribute), type);
    }

    @Override
    public void set(String attribute, @Nullable Object value) {
        if (membership.node.settings.cluster() != null) {
            // Fails here, in the application's code, and not later on the way to another node.
            membership.node.values.json(value);
        }
        membership.identity.set(attribute, value);
        Session session = membership.session();
        if (session != null) {
            membership.effects.onLoop(0, () -> membership.holdAnswers(session.saveAttributes()));
        }
    }

    @Override
    public void setPresence(@Nullable Object value) {
        Json json = membership.node.values.json(value);
        if (json.size() > membership.node.limits.get(Limit.PRESENCE_BYTES)) {
            throw membership.node.limits.exceeded(Limit.PRESENCE_BYTES);
        }
        set(Snapshot.PRESENCE, json.is(Json.Kind.NULL) ? null : json.compact());
        membership.effects.onLoop(0, membership::presenceChanged);
    }

    @Override
    public void join(String room) {
        if (!membership.rooms.rooms().canJoin(room, membership.node.limits.get(Limit.ROOMS_PER_CLIENT))) {
            throw membership.node.limits.exceeded(Limit.ROOMS_PER_CLIENT);
        }
        changeRooms(room, new Action.Join(room));
    }

    @Override
    public void leave(String room) {
        changeRooms(room, new Action.Leave(room));
    }

    @Override
    public CompletionStage<Void> emit(String event, @Nullable Object... arguments) {
        return membership.effects.perform(
                membership.node.publisher.emission(membership.namespace.settings(), event, arguments, false), null);
    }

    @Override
    public CompletableFuture<Arguments> ask(Duration timeout, String event, @Nullable Object... arguments) {
        Event question = membership.node.publisher.event(event, arguments, false);
        if (membership.isJoining()) {
            throw new IllegalStateException("a client cannot answer before it is in: ask from onConnect()");
        }
        Executor inTurn = job -> membership.effects.onLoop(question.size(), () -> membership.calls.afterEffects(job));
        return membership.node.workers.offLoop(
                CompletableFuture.supplyAsync(() -> membership.ask(question, timeout), inTurn)
                        .thenCompose(answer -> answer)
                        .thenApply(membership.node.values::wrap));
    }

    @Override
    public void emitError(Refusal error) {
        membership.effects.report(membership.node.failures.of(error));
    }

    @Override
    public <T> T emitters(Class<T> type) {
        return emitters(type, other -> other);
    }

    @Override
    public <T> T mutedEmitters(Class<T> type) {
        return emitters(type, ServedClient::rehearsal);
    }

    @Override
    public Client rehearsal() {
        return rehearse(user(), mutedHandshake(latestAuth));
    }

    @Override
    public void disconnect() {
        if (isConnected()) {
            // At once, or the next call could begin while the action is on its way to the loop.
            membership.calls.abortWaiting(Membership.DISCONNECTED);
        }
        membership.effects.perform(new Action.Disconnect(), null);
    }

    @Override
    public void refresh(String token) throws Exception {
        JsonBuilder fields = Json.object();
        membership.credentials.auth().fields().forEach(fields::put);
        Json auth = fields.put("token", token).build();
        Handshake handshake = mutedHandshake(auth);
        Admission admission = membership.namespace.definition().admission();
        User user = admission.refresh(handshake, user());
        Rehearsal renewed = rehearse(user, handshake);
        admission.runMiddleware(renewed, renewed::checkNotDisconnected);
        Client former = rehearsal();
        List<String> lost = new ArrayList<>();
        for (String room : rooms()) {
            if (admission.loses(former, renewed, room)) {
                lost.add(room);
            }
        }
        latestAuth = auth;
        membership.identity.identify(user);
        membership.effects.onLoop(0, () -> membership.refreshed(auth.size()));
        for (String room : lost) {
            leave(room);
            emitError(new Refusal(403, "you may no longer subscribe to '" + room + "'"));
        }
    }

    @Override
    public void checkAdmissionTo(String name) throws Exception {
        LiveNamespace other = requireNonNull(membership.node.namespaces.find(name));
        Admission admission = other.definition().admission();
        Member there = membership.connection.member(name);
        if (admission.isOpen() || (there != null && there.isConnected())) {
            return;
        }
        long began = membership.node.bans.now();
        Handshake handshake = handshakeWith(latestAuth, other.muted());
        User user = admission.authenticate(handshake, handshake.user());
        Rehearsal visitor = rehearse(user, handshake);
        admission.runMiddleware(visitor, visitor::checkNotDisconnected);
        Joining.checkBans(membership, user, began);
    }

    @Override
    public CompletionStage<Json> presenceIn(String room) {
        return membership.node.roomChanges.list(membership.member, room);
    }

    @Override
    public void unsubscribe(String topic) {
        changeRooms(topic, new Action.Leave(topic, true));
    }

    @Override
    public String toString() {
        return "client " + id() + " of " + namespace();
    }

    private void changeRooms(String room, Action change) {
        ClientRooms<?> rooms = membership.rooms.rooms();
        rooms.expect(membership.node.limits.checkName("a room", room), change instanceof Action.Join);
        membership.effects.perform(change, () -> rooms.settle(room));
    }

    private <T> T emitters(Class<T> type, Function<ServedClient, Client> view) {
        Emitters declared = membership.node.settings.emitters().get(type);
        if (declared == null) {
            throw new IllegalArgumentException(
                    type.getName() + " is unknown: declare it with emitters() on its namespace");
        }
        Member other = membership.connection.members().stream()
                .filter(candidate ->
                        candidate.namespace().settings().name().equals(declared.namespace()) && candidate.isConnected())
                .findFirst()
                .orElseThrow(() -> new Refusal(409, "this connection has not joined " + declared.namespace()));
        return type.cast(declared.factory().apply(view.apply(other.client())));
    }

    private Rehearsal rehearse(User user, Handshake handshake) {
        return new Rehearsal(this, user, handshake, membership.node.values);
    }

    private Handshake mutedHandshake(Json auth) {
        return handshakeWith(auth, membership.namespace.muted());
    }

    private Handshake handshakeWith(Json auth, Namespace namespace) {
        return new ClientHandshake(
                membership.credentials.head(),
                auth,
                namespace,
                membership.connection.dialect(),
                membership.node.values);
    }
}
