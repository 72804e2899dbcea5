package dev.patchbay.reference;

import dev.patchbay.Audience;
import dev.patchbay.Call;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Payload;
import dev.patchbay.Refusal;
import dev.patchbay.Task;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The handlers of the namespace {@code /}. */
final class RootHandlers {
    record Publish(String topic, @Nullable Payload data) {}

    record Count(int to, @Nullable Long everyMs) {}

    record Ask(@Nullable Payload value, long timeoutMs) {}

    record Stats(int clients, long rooms, int cancelled) {}

    private final boolean onWorkers;
    private final AtomicInteger cancelled = new AtomicInteger();

    RootHandlers(boolean onWorkers) {
        this.onWorkers = onWorkers;
    }

    void declare(NamespaceConfig root) {
        root.topic("todo");
        root.topic("feed:{name}");
        root.presence("feed:online");
        root.presence("feed:batched", Duration.ofMillis(100));
        root.presenceCount("feed:counted", Duration.ofMillis(100));
        root.on("show", Payload.class, (call, value) -> call.client().setPresence(value));
        root.reply("options", Call::options);
        root.reply("whoami", call -> call.client().user().id());
        ByteHandlers.declare(root);
        if (onWorkers) {
            root.reply("echo", Object.class, (call, value) -> value);
            root.on(
                    "shout",
                    String.class,
                    Object.class,
                    (call, room, value) -> call.to(room).emit("news", value));
        } else {
            root.reply("echo", Payload.class, (call, value) -> value).inline();
            root.on(
                            "shout",
                            String.class,
                            Payload.class,
                            (call, room, value) -> call.to(room).emit("news", value))
                    .inline();
        }
        root.reply("join", String.class, (call, room) -> {
            call.client().join(room);
            return true;
        });
        root.reply("leave", String.class, (call, room) -> {
            call.client().leave(room);
            return true;
        });
        root.reply("publish", Publish.class, RootHandlers::publish);
        root.task("count", Count.class, this::count);
        root.reply("ask", Ask.class, RootHandlers::ask);
        root.reply("fail", call -> {
            throw new Refusal("not today");
        });
        root.reply("crash", call -> {
            throw new IllegalStateException("secret detail");
        });
        root.reply("stats", call -> call.namespace().local().clients().thenApply(this::stats));
    }

    private static CompletionStage<Boolean> publish(Call call, Publish publish) {
        return call.to(publish.topic()).emit(publish.topic(), publish.data()).thenApply(published -> true);
    }

    private String count(Task task, Count count) throws InterruptedException {
        task.onCancel(cancelled::incrementAndGet);
        for (int step = 1; step <= count.to(); step++) {
            Thread.sleep(count.everyMs() == null ? 0 : Math.max(0, count.everyMs()));
            task.progress(step);
        }
        return "done";
    }

    private static CompletionStage<Object> ask(Call call, Ask ask) {
        return call.client()
                .ask(Duration.ofMillis(ask.timeoutMs()), "question", ask.value())
                .<Object>thenApply(answer -> Map.of("answer", answer.get(0)))
                .exceptionallyCompose(failure -> failure.getCause() instanceof TimeoutException
                        ? CompletableFuture.completedFuture(Map.of("timedOut", true))
                        : CompletableFuture.failedFuture(failure));
    }

    private Stats stats(Audience.Roster roster) {
        long rooms = roster.clients().stream()
                .flatMap(client -> client.rooms().stream())
                .distinct()
                .count();
        return new Stats(roster.clients().size(), rooms, cancelled.get());
    }
}
