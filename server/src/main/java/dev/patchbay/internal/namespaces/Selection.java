package dev.patchbay.internal.namespaces;

import dev.patchbay.Arguments;
import dev.patchbay.Audience;
import dev.patchbay.ClientInfo;
import dev.patchbay.internal.broker.Delivery;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Scope;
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
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An {@link Audience}: a target in a namespace, and how to send to it. */
class Selection implements Audience {
    private final Publisher publisher;
    private final NamespaceSettings settings;
    private final Scope scope;
    private final Target target;
    private final boolean local;
    private final boolean droppable;

    /** Whether actions are dropped. */
    private final boolean muted;

    /** Learns of each action that a call's answer must wait for. Null outside a call. */
    private final @Nullable Consumer<CompletionStage<Void>> caller;

    /** All the clients of a namespace. */
    Selection(Publisher publisher, NamespaceSettings settings, Scope scope, boolean muted) {
        this.publisher = publisher;
        this.settings = settings;
        this.scope = scope;
        this.target = Target.EVERYONE;
        this.local = false;
        this.droppable = false;
        this.muted = muted;
        this.caller = null;
    }

    Selection(
            Selection within,
            Target target,
            boolean local,
            boolean droppable,
            @Nullable Consumer<CompletionStage<Void>> caller) {
        this.publisher = within.publisher;
        this.settings = within.settings;
        this.scope = within.scope;
        this.target = target;
        this.local = local;
        this.droppable = droppable;
        this.muted = within.muted;
        this.caller = caller;
    }

    public final NamespaceSettings settings() {
        return settings;
    }

    public final Scope scope() {
        return scope;
    }

    @Override
    public final Audience to(String... rooms) {
        return with(target.including(checked(rooms)));
    }

    @Override
    public final Audience toClient(String id) {
        return with(target.including(List.of(Target.clientKey(id))));
    }

    @Override
    public final Audience toUser(String userId) {
        return with(target.including(List.of(Target.userKey(userId))));
    }

    @Override
    public final Audience except(String... rooms) {
        return with(target.excluding(checked(rooms)));
    }

    @Override
    public final Audience exceptUser(String userId) {
        return with(target.excluding(List.of(Target.userKey(userId))));
    }

    @Override
    public final Audience local() {
        return new Selection(this, target, true, droppable, caller);
    }

    @Override
    public final Audience asVolatile() {
        return new Selection(this, target, local, true, caller);
    }

    @Override
    public final CompletionStage<Void> emit(String event, @Nullable Object... arguments) {
        return muted ? Futures.DONE : publish(publisher.emission(settings, event, arguments, droppable));
    }

    @Override
    public final CompletionStage<Void> join(String room) {
        return publish(new Action.Join(publisher.limits.checkName("a room", room)));
    }

    @Override
    public final CompletionStage<Void> leave(String room) {
        return publish(new Action.Leave(publisher.limits.checkName("a room", room)));
    }

    @Override
    public final CompletionStage<Void> disconnect() {
        return publish(new Action.Disconnect());
    }

    @Override
    public final CompletableFuture<Answers> ask(Duration timeout, String event, @Nullable Object... arguments) {
        Event question = publisher.event(event, arguments, false);
        publisher.awaitRoom();
        return publisher.workers.offLoop(
                broker().ask(scope, target, question, timeout).thenApply(this::answers));
    }

    @Override
    public final CompletableFuture<Roster> clients() {
        return publisher.workers.offLoop(broker().list(scope, target).thenApply(this::roster));
    }

    private Audience with(Target narrowed) {
        return new Selection(this, narrowed, local, droppable, caller);
    }

    private CompletionStage<Void> publish(Action action) {
        if (muted) {
            return Futures.DONE;
        }
        if (local && action.isKept() && scope.journal() != null) {
            throw new IllegalStateException(
                    "what goes to local() cannot be recovered: remove it, or emit asVolatile()");
        }
        publisher.awaitRoom();
        CompletionStage<Void> published = broker().publish(scope, target, action);

        if (caller != null && action.isKept()) {
            caller.accept(published);
        }
        // No thread of the broker's may run the application's code.
        return publisher.workers.offLoopUnlessDone(published);
    }

    private Answers answers(Delivery.Gathered<Delivery.Answer> gathered) {
        Map<String, Arguments> byClient = new LinkedHashMap<>();
        Set<String> unanswered = new LinkedHashSet<>();
        for (Delivery.Answer answer : gathered.items()) {
            if (answer.values() == null) {
                unanswered.add(answer.clientId());
            } else {
                byClient.put(answer.clientId(), publisher.values.wrap(answer.values()));
            }
        }
        return new Answers(
                Collections.unmodifiableMap(byClient), Collections.unmodifiableSet(unanswered), gathered.partial());
    }

    private Roster roster(Delivery.Gathered<Snapshot> gathered) {
        List<ClientInfo> clients = gathered.items().stream()
                .sorted(Comparator.comparingLong(Snapshot::arrival))
                .map(snapshot -> snapshot.view(publisher.values))
                .toList();
        return new Roster(clients, gathered.partial());
    }

    private List<String> checked(String[] rooms) {
        for (String room : rooms) {
            publisher.limits.checkName("a room", room);
        }
        return List.of(rooms);
    }

    private Delivery broker() {
        return local ? publisher.local : publisher.broker;
    }
}
