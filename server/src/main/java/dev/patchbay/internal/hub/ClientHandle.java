package dev.patchbay.internal.hub;

import dev.patchbay.Arguments;
import dev.patchbay.Client;
import dev.patchbay.Handshake;
import dev.patchbay.Namespace;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import dev.patchbay.internal.config.handlers.Emitters;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import java.time.Duration;
import java.util.Collections;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** A {@link Member} as the application holds it: safe on any thread, because it hands its work to the member's loop. */
final class ClientHandle implements Client {
    private final Member member;

    ClientHandle(Member member) {
        this.member = member;
    }

    @Override
    public String id() {
        return member.id();
    }

    @Override
    public User user() {
        return member.user();
    }

    @Override
    public Namespace namespace() {
        return member.namespace();
    }

    @Override
    public Handshake handshake() {
        return new ClientHandshake(
                member.credentials(), member.namespace(), member.connection().dialect());
    }

    @Override
    public boolean isConnected() {
        return member.isConnected();
    }

    @Override
    public boolean isRecovered() {
        return member.isRecovered();
    }

    @Override
    public Set<String> rooms() {
        return Collections.unmodifiableSet(member.seating().rooms().names());
    }

    @Override
    public <T> @Nullable T get(String attribute, Class<T> type) {
        return hub().values().attribute(member.attributes().get(attribute), type);
    }

    @Override
    public void set(String attribute, @Nullable Object value) {
        if (hub().settings().cluster() != null) {
            // Fails here, in the application's code, and not later on the way to another node.
            hub().values().json(value);
        }
        member.setAttribute(attribute, value);
    }

    @Override
    public void join(String room) {
        if (!member.seating().rooms().canJoin(room, hub().limits().get(Limit.ROOMS_PER_CLIENT))) {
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
        return member.effects().perform(member.namespace().emission(event, arguments, false), null);
    }

    @Override
    public CompletableFuture<Arguments> ask(Duration timeout, String event, @Nullable Object... arguments) {
        Event question = hub().event(event, arguments, false);
        if (member.isJoining()) {
            throw new IllegalStateException("a client cannot answer before it is in: ask from onConnect()");
        }
        Executor inTurn = job -> member.effects().onLoop(question.size(), () -> member.afterEffects(job));
        return hub().workers()
                .offLoop(CompletableFuture.supplyAsync(() -> member.ask(question, timeout), inTurn)
                        .thenCompose(answer -> answer)
                        .thenApply(hub().values()::wrap));
    }

    @Override
    public void emitError(Refusal error) {
        member.report(hub().failures().of(error));
    }

    @Override
    public <T> T emitters(Class<T> type) {
        Emitters declared = hub().settings().emitters().get(type);
        if (declared == null) {
            throw new IllegalArgumentException(
                    type.getName() + " is unknown: declare it with emitters() on its namespace");
        }
        Member other = member.connection().members().stream()
                .filter(candidate ->
                        candidate.namespace().settings().name().equals(declared.namespace()) && candidate.isConnected())
                .findFirst()
                .orElseThrow(() -> new Refusal(409, "this connection has not joined " + declared.namespace()));
        return type.cast(declared.factory().apply(other.client()));
    }

    @Override
    public void disconnect() {
        member.effects().perform(new Action.Disconnect(), null);
    }

    @Override
    public String toString() {
        return "client " + id() + " of " + namespace();
    }

    private void changeRooms(String room, Action change) {
        ClientRooms rooms = member.seating().rooms();
        rooms.expect(hub().limits().checkName("a room", room), change instanceof Action.Join);
        member.effects().perform(change, () -> rooms.settle(room));
    }

    private Hub hub() {
        return member.hub();
    }
}
