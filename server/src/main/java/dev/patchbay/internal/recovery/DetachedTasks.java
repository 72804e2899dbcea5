package dev.patchbay.internal.recovery;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.calls.Calls;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tasks that have outlived their connection, so that their session can cancel them from any node. Thread-safe. */
final class DetachedTasks {
    /** The calls that one connection has left behind. */
    record Left(Loop loop, Calls calls) {}

    private final Broker broker;

    /** By the session's key. Each has a running task, and those are bounded. */
    private final Map<String, List<Left>> bySession = new ConcurrentHashMap<>();

    DetachedTasks(Broker broker) {
        this.broker = broker;
    }

    void add(String session, Left left) {
        bySession.merge(
                session,
                List.of(left),
                (some, more) -> Stream.concat(some.stream(), more.stream()).toList());
        broker.listen(Scope.NODES, Target.nodeKey(session));
    }

    void remove(String session, Left left) {
        bySession.computeIfPresent(session, (key, all) -> {
            List<Left> rest = all.stream().filter(other -> !other.equals(left)).toList();
            return rest.isEmpty() ? null : rest;
        });
        broker.unlisten(Scope.NODES, Target.nodeKey(session));
    }

    /** Cancels a session's tasks with this id, or all if it is null, on every node. Gives whether there was one. */
    CompletableFuture<Boolean> cancel(String session, @Nullable String id) {
        Json question = Json.object().put("session", session).put("cancel", id).build();
        return cancelHere(session, id)
                .thenCombine(
                        broker.consult(Target.nodeKey(session), question),
                        (here, elsewhere) -> here
                                || elsewhere.stream()
                                        .anyMatch(found -> found.toString().equals("true")));
    }

    /** Answers another node's {@link #cancel}. */
    CompletableFuture<Json> answer(Json question) {
        return cancelHere(requireNonNull(question.stringField("session")), question.stringField("cancel"))
                .thenApply(found -> found ? Json.TRUE : Json.FALSE);
    }

    private CompletableFuture<Boolean> cancelHere(String session, @Nullable String id) {
        List<CompletableFuture<Boolean>> found = bySession.getOrDefault(session, List.of()).stream()
                .map(left -> CompletableFuture.supplyAsync(
                        () -> id == null ? left.calls.cancelTasks() : left.calls.cancel(id), left.loop))
                .toList();
        return Futures.all(found).thenApply(each -> each.contains(true));
    }
}
