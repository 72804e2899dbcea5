package dev.patchbay.internal.recovery;

import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Ids;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.model.Values;
import dev.patchbay.internal.wire.Json;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Lets the connection that claims a session wait until the former owner's hooks and calls have ended, on whichever node.
 * An owner ends only after its own former owner, so the order holds through any chain of takeovers. Thread-safe.
 */
final class Handovers {
    /** How long a node keeps another waiting before it says "not yet", well within the broker's patience. */
    private static final int ANSWER_MILLIS = 500;

    /** How long an owner's last attributes are kept for a claim that was made just before they were saved. */
    private static final int KEEP_MILLIS = 5_000;

    private static final int MAX_KEPT = 100_000;
    private static final CompletableFuture<Optional<Map<String, Object>>> UNKNOWN =
            CompletableFuture.completedFuture(Optional.empty());

    /** One connection's time with one session. */
    final class Owner {
        /** It begins with the node's id, which is how the next owner finds it. */
        final String name = nodeId + ":" + Ids.next();

        private final CompletableFuture<Optional<Map<String, Object>>> ended = new CompletableFuture<>();
        private volatile Runnable replace = () -> {};

        /** Sets how to end the membership, from any thread, should the broker's word of a claim not have come. */
        void onTakeover(Runnable step) {
            replace = step;
        }

        /** Nothing more runs for this owner. Called on a loop. */
        void end(Loop loop, Optional<Map<String, Object>> attributes) {
            replace = () -> {};
            ended.complete(attributes);
            if (attributes.isPresent() && kept.get() < MAX_KEPT) {
                kept.incrementAndGet();
                loop.after(KEEP_MILLIS, () -> {
                    kept.decrementAndGet();
                    owners.remove(name);
                });
            } else {
                owners.remove(name);
            }
        }
    }

    private final String nodeId = Ids.next();
    private final Broker broker;
    private final Values values;

    /** One for each resumable connection, for as long as it has work, and those that are kept. */
    private final Map<String, Owner> owners = new ConcurrentHashMap<>();

    private final AtomicInteger kept = new AtomicInteger();

    Handovers(Broker broker, Values values) {
        this.broker = broker;
        this.values = values;
    }

    void listen() {
        broker.listen(Scope.NODES, Target.nodeKey(nodeId));
    }

    /** Its {@link Owner#end} must be called. */
    Owner newOwner() {
        Owner owner = new Owner();
        owners.put(owner.name, owner);
        return owner;
    }

    /**
     * Completes when an owner has ended, with its attributes if they may be newer than the stored ones. A node that does
     * not answer is taken for dead, and one of the first release cannot be asked.
     */
    CompletableFuture<Optional<Map<String, Object>>> takeOver(String owner) {
        int separator = owner.indexOf(':');
        if (separator < 0) {
            return UNKNOWN;
        } else if (owner.startsWith(nodeId)) {
            return takeOverHere(owner);
        }
        CompletableFuture<Optional<Map<String, Object>>> ended = new CompletableFuture<>();
        ask(
                Target.nodeKey(owner.substring(0, separator)),
                Json.object().put("owner", owner).build(),
                ended);
        return ended;
    }

    /** Answers the node that has claimed a session from one of this node's owners. */
    CompletableFuture<Json> answer(String owner) {
        return takeOverHere(owner)
                .thenApply(
                        attributes -> attributes.map(values::attributesAsJson).orElse(Json.NULL))
                .completeOnTimeout(Json.FALSE, ANSWER_MILLIS, TimeUnit.MILLISECONDS);
    }

    private CompletableFuture<Optional<Map<String, Object>>> takeOverHere(String name) {
        Owner owner = owners.get(name);
        if (owner == null) {
            return UNKNOWN;
        }
        owner.replace.run();
        return owner.ended;
    }

    private void ask(String node, Json question, CompletableFuture<Optional<Map<String, Object>>> ended) {
        broker.consult(node, question).thenAccept(answers -> {
            Json answer = answers.isEmpty() ? Json.NULL : answers.get(0);
            if (answer.is(Json.Kind.OBJECT)) {
                ended.complete(Optional.of(Map.copyOf(answer.fields())));
            } else if (answer.is(Json.Kind.NULL)) {
                ended.complete(Optional.empty());
            } else {
                ask(node, question, ended);
            }
        });
    }
}
