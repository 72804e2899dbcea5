package dev.patchbay.internal.hub;

import dev.patchbay.Arguments;
import dev.patchbay.Audience;
import dev.patchbay.ClientInfo;
import dev.patchbay.internal.broker.Delivery;
import dev.patchbay.internal.broker.LocalDelivery;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.model.Target;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** An {@link Audience}: a target in a namespace, and how to send to it. */
abstract class Selection implements Audience {
    abstract LiveNamespace namespace();

    abstract Target target();

    abstract boolean isLocal();

    abstract boolean isDroppable();

    /** The client whose call this audience was made from, if any. */
    abstract @Nullable Member caller();

    @Override
    public final Audience to(String... rooms) {
        return with(target().including(checked(rooms)));
    }

    @Override
    public final Audience toClient(String id) {
        return with(target().including(List.of(Target.clientKey(id))));
    }

    @Override
    public final Audience toUser(String userId) {
        return with(target().including(List.of(Target.userKey(userId))));
    }

    @Override
    public final Audience except(String... rooms) {
        return with(target().excluding(checked(rooms)));
    }

    @Override
    public final Audience exceptUser(String userId) {
        return with(target().excluding(List.of(Target.userKey(userId))));
    }

    @Override
    public final Audience local() {
        return new Narrowed(namespace(), target(), true, isDroppable(), caller());
    }

    @Override
    public final Audience asVolatile() {
        return new Narrowed(namespace(), target(), isLocal(), true, caller());
    }

    @Override
    public final CompletionStage<Void> emit(String event, @Nullable Object... arguments) {
        return publish(namespace().emission(event, arguments, isDroppable()));
    }

    @Override
    public final CompletionStage<Void> join(String room) {
        return publish(new Action.Join(hub().limits().checkName("a room", room)));
    }

    @Override
    public final CompletionStage<Void> leave(String room) {
        return publish(new Action.Leave(hub().limits().checkName("a room", room)));
    }

    @Override
    public final CompletionStage<Void> disconnect() {
        return publish(new Action.Disconnect());
    }

    @Override
    public final CompletableFuture<Answers> ask(Duration timeout, String event, @Nullable Object... arguments) {
        Event question = hub().event(event, arguments, false);
        hub().awaitRoomInBacklog();
        return hub().workers()
                .offLoop(broker().ask(namespace().scope(), target(), question, timeout)
                        .thenApply(this::answers));
    }

    @Override
    public final CompletableFuture<Roster> clients() {
        return hub().workers()
                .offLoop(broker().list(namespace().scope(), target()).thenApply(this::roster));
    }

    final Audience with(Target target) {
        return new Narrowed(namespace(), target, isLocal(), isDroppable(), caller());
    }

    private CompletionStage<Void> publish(Action action) {
        if (isLocal() && action.isKept() && namespace().scope().journal() != null) {
            throw new IllegalStateException(
                    "what goes to local() cannot be recovered: remove it, or emit asVolatile()");
        }
        hub().awaitRoomInBacklog();
        CompletionStage<Void> published = broker().publish(namespace().scope(), target(), action);
        Member caller = caller();
        if (caller != null && action.isKept()) {
            caller.effects().track(published);
        }
        // No thread of the broker's may run the application's code.
        return published == Futures.DONE ? published : hub().workers().offLoop(published.toCompletableFuture());
    }

    private Answers answers(Delivery.Gathered<Delivery.Answer> gathered) {
        Map<String, Arguments> byClient = new LinkedHashMap<>();
        Set<String> unanswered = new LinkedHashSet<>();
        for (Delivery.Answer answer : gathered.items()) {
            if (answer.values() == null) {
                unanswered.add(answer.clientId());
            } else {
                byClient.put(answer.clientId(), hub().values().wrap(answer.values()));
            }
        }
        return new Answers(
                Collections.unmodifiableMap(byClient), Collections.unmodifiableSet(unanswered), gathered.partial());
    }

    private Roster roster(Delivery.Gathered<Snapshot> gathered) {
        List<ClientInfo> clients = gathered.items().stream()
                .sorted(Comparator.comparingLong(Snapshot::arrival))
                .map(snapshot -> snapshot.view(hub().values()))
                .toList();
        return new Roster(clients, gathered.partial());
    }

    private List<String> checked(String[] rooms) {
        for (String room : rooms) {
            hub().limits().checkName("a room", room);
        }
        return List.of(rooms);
    }

    private Delivery broker() {
        return isLocal() ? new LocalDelivery(hub().localNode()) : hub().broker();
    }

    abstract Hub hub();

    static final class Narrowed extends Selection {
        private final LiveNamespace namespace;
        private final Target target;
        private final boolean local;
        private final boolean droppable;
        private final @Nullable Member caller;

        Narrowed(LiveNamespace namespace, Target target, boolean local, boolean droppable, @Nullable Member caller) {
            this.caller = caller;
            this.namespace = namespace;
            this.target = target;
            this.local = local;
            this.droppable = droppable;
        }

        @Override
        LiveNamespace namespace() {
            return namespace;
        }

        @Override
        Target target() {
            return target;
        }

        @Override
        boolean isLocal() {
            return local;
        }

        @Override
        boolean isDroppable() {
            return droppable;
        }

        @Override
        @Nullable
        Member caller() {
            return caller;
        }

        @Override
        Hub hub() {
            return namespace.hub();
        }
    }
}
