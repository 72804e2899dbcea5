package dev.patchbay.support;

import dev.patchbay.AppConfig;
import dev.patchbay.Call;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Payload;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** The handlers that every dialect's test talks to. */
public final class SampleHandlers {
    private SampleHandlers() {}

    public static void declare(NamespaceConfig root) {
        root.topic("todo");
        root.topic("feed:{name}", (client, topic) -> !topic.param("name").equals("closed"));
        root.reply("echo", Payload.class, (call, value) -> value);
        root.reply("subtract", Integer.class, Integer.class, (call, a, b) -> a - b);
        root.reply("options", Call::options);
        root.reply("whoami", call -> call.client().user().id());
        root.on("quiet", call -> {});
        root.on("kick", call -> call.client().disconnect());
        root.on("fail", call -> {
            throw new Refusal(401, "not today", Map.of("retry", 1));
        });
        root.on("crash", call -> {
            throw new IllegalStateException("secret detail");
        });
        root.task("job", task -> {
            task.progress(1);
            return new CompletableFuture<>();
        });
    }

    /** The sample handlers in {@code /}, and behind the token {@code secret} in {@code /private}. */
    public static AppConfig declare(AppConfig app) {
        return app.namespace("/", SampleHandlers::declare).namespace("/private", guarded -> {
            guarded.authenticate(handshake -> "secret".equals(handshake.token()) ? User.of("insider") : null);
            declare(guarded);
        });
    }
}
