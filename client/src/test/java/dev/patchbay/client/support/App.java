package dev.patchbay.client.support;

import dev.patchbay.AppConfig;
import dev.patchbay.Handshake;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Payload;
import dev.patchbay.RawFrames;
import dev.patchbay.Refusal;
import dev.patchbay.Response;
import dev.patchbay.Task;
import dev.patchbay.User;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The handlers that the tests call, and what they have seen. */
public final class App {
    public record Todo(
            int id, String text, Instant due, @Nullable String note) {}

    public final Inbox<String> log = new Inbox<>();
    public final Semaphore gate = new Semaphore(0);
    public final AtomicInteger charges = new AtomicInteger();

    public volatile boolean isFeedOpen = true;

    void declare(AppConfig app) {
        app.namespace("/", this::handlers);
        app.namespace("/durable", durable -> {
            durable.recovery(Duration.ofMinutes(1));

            handlers(durable);
        });
        app.namespace("/private", guarded -> {
            guarded.authenticate(this::authenticate);
            handlers(guarded);
        });
        app.namespace("/members", members -> {
            members.authenticate(handshake -> handshake.user().id().isEmpty() ? null : handshake.user());
            handlers(members);
        });
        app.sockRpc(sockRpc -> sockRpc.tickets(request -> request.token() == null ? null : User.of(request.token())));
        app.post(
                "/notes",
                request -> Response.of(201)
                        .withHeader("X-Seen", request.header("X-Tag") + " " + request.query("page"))
                        .withBody(request.body()));
    }

    private User authenticate(Handshake handshake) {
        String token = String.valueOf(handshake.token());
        if (token.equals("busy")) {
            throw new Refusal(503, "come back later");
        }
        return token.startsWith("secret") ? User.of(token) : null;
    }

    private void handlers(NamespaceConfig space) {
        space.topic("todo");
        space.topic("feed:{name}", (client, topic) -> isFeedOpen);
        space.reply("echo", Payload.class, (call, value) -> value);
        space.reply("add", Integer.class, Integer.class, (call, first, second) -> first + second);
        space.reply("options", call -> call.options());
        space.reply("where", call -> call.namespace().name());
        space.reply("whoami", call -> call.client().user().id());
        space.reply("auth", call -> call.client().handshake().auth());
        space.reply(
                "header",
                String.class,
                (call, name) -> call.client().handshake().header(name));
        space.reply(
                "query", String.class, (call, name) -> call.client().handshake().query(name));
        space.on("note", String.class, (call, text) -> log.accept(text));
        space.reply("fail", call -> {
            throw new Refusal(422, "not today", Map.of("retry", "tomorrow"));
        });
        space.reply(RawFrames.TEXT, String.class, (call, text) -> text.toUpperCase(Locale.ROOT));
        space.reply(RawFrames.BINARY, byte[].class, (call, data) -> data);
        space.reply(RawFrames.JSON, Payload.class, (call, value) -> value);
        space.task("count", Integer.class, App::count);
        space.task("hang", this::hang);
        space.task("charge", this::charge);
        space.task("copy", task -> task.input().transferTo(task.output()));
    }

    private static String count(Task task, int to) {
        IntStream.rangeClosed(1, to).forEach(task::progress);
        return "done";
    }

    private Object hang(Task task) throws InterruptedException {
        task.onCancel(() -> log.accept("cancelled"));
        log.accept("started");
        new CountDownLatch(1).await();
        return null;
    }

    private int charge(Task task) throws InterruptedException {
        int count = charges.incrementAndGet();
        gate.acquire();
        return count;
    }
}
