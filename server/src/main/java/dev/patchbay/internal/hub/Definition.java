package dev.patchbay.internal.hub;

import dev.patchbay.Handlers;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Refusal;
import dev.patchbay.Task;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.config.RecoverySettings;
import dev.patchbay.internal.config.handlers.HandlerSettings;
import dev.patchbay.internal.config.support.PatternTable;
import dev.patchbay.internal.loop.Workers;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Values;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A declared namespace with its handlers made ready to run. Immutable. */
final class Definition {
    final NamespaceSettings settings;
    final Handler subscribe;
    final Handler unsubscribe;
    final RoomWatch roomWatch;
    final @Nullable RateLimiter rateLimiter;
    final Scope.@Nullable Journal journal;

    private final Map<String, Handler> handlers = new HashMap<>();
    private final @Nullable Handler fallback;

    Definition(NamespaceSettings settings, AppSettings app, Values values, Workers workers) {
        this.journal = journalOf(settings, app);
        this.roomWatch = new RoomWatch(settings, workers);
        this.settings = settings;
        this.rateLimiter = RateLimiter.of(settings.rate(), settings.name());
        handlers.put(Standing.REFRESH, Handler.builtIn(Standing.REFRESH, values, Standing::refresh));
        settings.handlers().forEach((event, handler) -> handlers.put(event, prepare(handler, values)));
        HandlerSettings otherwise = settings.fallback();
        fallback = otherwise == null ? null : prepare(otherwise, values);
        subscribe = Handler.builtIn("subscribe", values, this::subscribe);
        unsubscribe = Handler.builtIn("unsubscribe", values, this::unsubscribe);
    }

    @Nullable
    Handler handlerFor(String event) {
        return handlers.getOrDefault(event, fallback);
    }

    /** A dialect's own work as a task, inside the middleware. */
    Handler task(Handlers.Reply<Task> work, Values values) {
        return prepare(
                HandlerSettings.builtIn(
                        "http", HandlerSettings.Mode.TASK, List.of(), (task, none) -> work.handle(task)),
                values);
    }

    boolean hasInlineHandler() {
        return Stream.concat(handlers.values().stream(), Stream.ofNullable(fallback))
                .anyMatch(handler -> handler.mode == HandlerSettings.Mode.INLINE);
    }

    private Handler prepare(HandlerSettings handler, Values values) {
        return new Handler(handler, settings.callMiddleware(), values);
    }

    private void subscribe(Member member, String topic) throws Exception {
        PatternTable.Found<NamespaceConfig.TopicRule> declared = declared(member, topic);
        if (!declared.value().allows(member.client(), declared.match())) {
            throw new Refusal(403, "you may not subscribe to '" + topic + "'");
        }
        member.client().join(topic);
    }

    /** Only topics: a client cannot leave a room that the application put it in. */
    private void unsubscribe(Member member, String topic) {
        member.client().leave(declared(member, topic).match().name());
    }

    private PatternTable.Found<NamespaceConfig.TopicRule> declared(Member client, String topic) {
        PatternTable.Found<NamespaceConfig.TopicRule> found =
                settings.topics().find(client.hub().limits().checkName("a topic", topic));
        if (found == null) {
            throw new Refusal(
                    403,
                    "'" + topic + "' is not a topic of " + client.namespace().name());
        }
        return found;
    }

    private static Scope.@Nullable Journal journalOf(NamespaceSettings namespace, AppSettings app) {
        RecoverySettings recovery = namespace.recovery();
        if (recovery == null) {
            return null;
        }
        // A replay starts at a checkpoint from before the link failed, which a heartbeat may have been slow to notice.
        long keep = recovery.sessionLifetime().toMillis() + app.heartbeatMillis() + app.heartbeatTimeoutMillis();
        return new Scope.Journal(namespace.name(), keep, recovery.historyBytes());
    }
}
