package dev.patchbay.redis.internal;

import dev.patchbay.internal.broker.Delivery;
import dev.patchbay.internal.broker.LocalNode;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.redis.internal.format.Format;
import dev.patchbay.redis.internal.format.Packing;
import dev.patchbay.redis.internal.partition.Operation;
import dev.patchbay.redis.internal.partition.Partition;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.msgpack.value.Value;

/** Puts a question to the nodes that have chosen clients, and answers theirs. Thread-safe. */
final class Surveys {
    /** How long a node has to report, beyond the time that its clients have to answer. */
    static final Duration GRACE = Duration.ofSeconds(2);

    private final LocalNode node;
    private final AtomicLong ids = new AtomicLong();

    /** Each entry has an operation in the bounded queue, or ends at its deadline. */
    private final Map<Long, Survey<?>> open = new ConcurrentHashMap<>();

    Surveys(LocalNode node) {
        this.node = node;
    }

    CompletableFuture<Delivery.Gathered<Snapshot>> list(Partition partition, Scope scope, Target target) {
        return run(
                partition, scope, target, "list", List.of(), GRACE, () -> node.list(scope, target), Format::toSnapshot);
    }

    CompletableFuture<Delivery.Gathered<Delivery.Answer>> ask(
            Partition partition, Scope scope, Target target, Event event, Duration timeout) {
        List<Object> question = List.of(Format.action(new Action.Emit(event)), timeout.toMillis());
        return run(
                partition,
                scope,
                target,
                "ask",
                question,
                timeout.plus(GRACE),
                () -> node.ask(scope, target, event, timeout),
                Format::toAnswer);
    }

    CompletableFuture<List<Json>> consult(Partition partition, String key, Json question) {
        return run(
                        partition,
                        Scope.NODES,
                        Target.of(key),
                        "consult",
                        Format.json(question),
                        GRACE,
                        () -> CompletableFuture.completedFuture(List.<Json>of()),
                        answer -> Format.toJson(Packing.list(answer)))
                .thenApply(Delivery.Gathered::items);
    }

    /** Takes a question or a report, on an inbox's thread. */
    void receive(Partition partition, String sender, List<Value> message) {
        String kind = Packing.text(message.get(0));
        long id = Packing.number(message.get(1));
        if (kind.equals("report")) {
            Survey<?> survey = open.get(id);
            if (survey != null) {
                survey.reported(sender, Packing.list(message.get(2)));
            }
            return;
        }
        // Away from the loops every job is queued, so it does not matter whether the namespace has recovery.
        Scope scope = new Scope(Packing.text(message.get(2)), null);
        Target target = Format.toTarget(message.get(3));
        List<Value> question = Packing.list(message.get(4));
        CompletableFuture<List<?>> items = switch (kind) {
            case "list" ->
                node.list(scope, target)
                        .thenApply(clients -> clients.stream()
                                .map(client -> Format.snapshot(client, node.values()))
                                .toList());
            case "ask" ->
                node.ask(
                                scope,
                                target,
                                ((Action.Emit) Format.toAction(question.get(0))).event(),
                                Duration.ofMillis(Packing.number(question.get(1))))
                        .thenApply(
                                answers -> answers.stream().map(Format::answer).toList());
            case "consult" -> node.consulted(Format.toJson(question)).thenApply(answer -> List.of(Format.json(answer)));
            default -> throw new IllegalStateException("a node of a later version sent an unknown question");
        };
        items.thenAccept(report -> partition.submit(new Operation("send", sender, Packing.pack("report", id, report))));
    }

    private <T> CompletableFuture<Delivery.Gathered<T>> run(
            Partition partition,
            Scope scope,
            Target target,
            String kind,
            List<Object> question,
            Duration deadline,
            Supplier<CompletableFuture<List<T>>> local,
            Function<Value, T> decode) {
        // With recovery, earlier actions reach this node through Redis, and the question must come behind them.
        boolean viaRedis = scope.journal() != null && partition.isAvailable();
        CompletableFuture<List<T>> own = viaRedis ? CompletableFuture.completedFuture(List.of()) : local.get();
        if (!viaRedis && !partition.isAvailable()) {
            return own.thenApply(items -> new Delivery.Gathered<>(items, true));
        }
        long id = ids.incrementAndGet();
        Survey<T> survey = new Survey<>(decode);
        open.put(id, survey);
        byte[] message = Packing.pack(kind, id, scope.namespace(), Format.target(target), question);
        Operation operation =
                new Operation("survey", Format.routes(scope.namespace(), target.routes()), message, viaRedis);
        partition.submit(operation.onResult(survey::asked)).exceptionally(failure -> {
            survey.over.complete(false);
            return null;
        });
        return survey.over
                .completeOnTimeout(false, deadline.toMillis(), TimeUnit.MILLISECONDS)
                .thenApply(whole -> {
                    open.remove(id);
                    return new Delivery.Gathered<>(survey.items(), !whole);
                })
                .thenCombine(own, (others, items) -> others.and(new Delivery.Gathered<>(items, false)));
    }

    private static final class Survey<T> {
        /** Gives whether every node has reported. */
        private final CompletableFuture<Boolean> over = new CompletableFuture<>();

        private final Function<Value, T> decode;
        private final List<T> items = new ArrayList<>();
        private final Set<String> awaited = new HashSet<>();

        Survey(Function<Value, T> decode) {
            this.decode = decode;
        }

        /** The inbox has this before any report. */
        synchronized void asked(List<Value> nodes) {
            nodes.forEach(name -> awaited.add(Packing.text(name)));
            endIfWhole();
        }

        synchronized void reported(String sender, List<Value> report) {
            if (awaited.remove(sender)) {
                report.forEach(item -> items.add(decode.apply(item)));
                endIfWhole();
            }
        }

        synchronized List<T> items() {
            return List.copyOf(items);
        }

        private void endIfWhole() {
            if (awaited.isEmpty()) {
                over.complete(true);
            }
        }
    }
}
