package dev.patchbay.internal.namespaces;

import dev.patchbay.Client;
import dev.patchbay.Handlers;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Refusal;
import dev.patchbay.Task;
import dev.patchbay.internal.admission.Admission;
import dev.patchbay.internal.calls.CallContext;
import dev.patchbay.internal.calls.Handler;
import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.config.RecoverySettings;
import dev.patchbay.internal.config.handlers.HandlerSettings;
import dev.patchbay.internal.config.support.PatternTable;
import dev.patchbay.internal.model.Scope;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A declared namespace with its handlers made ready to run. Immutable. */
public final class Definition {
    final NamespaceSettings settings;
    final Scope.@Nullable Journal journal;

    private final CallContext context;
    private final Admission admission;
    private final Map<String, Handler> handlers = new HashMap<>();
    private final @Nullable Handler fallback;
    private final Handler subscribe;
    private final Handler unsubscribe;

    Definition(NamespaceSettings settings, AppSettings app, CallContext context) {
        this.settings = settings;
        this.context = context;
        this.journal = journalOf(settings, app);
        this.admission = new Admission(settings);
        handlers.put(
                Invocation.REFRESH,
                Handler.builtIn(
                        Invocation.REFRESH, context, (client, token) -> ((ServedClient) client).refresh(token)));
        settings.handlers().forEach((event, handler) -> handlers.put(event, prepare(handler)));
        HandlerSettings otherwise = settings.fallback();
        fallback = otherwise == null ? null : prepare(otherwise);
        subscribe = Handler.builtIn("subscribe", context, this::subscribe);
        unsubscribe = Handler.builtIn("unsubscribe", context, this::unsubscribe);
    }

    public CallContext callContext() {
        return context;
    }

    public Admission admission() {
        return admission;
    }

    public @Nullable Handler handlerFor(String event) {
        return handlers.getOrDefault(event, fallback);
    }

    public boolean isTopic(String room) {
        return settings.topics().find(room) != null;
    }

    public Handler subscribeHandler() {
        return subscribe;
    }

    public Handler unsubscribeHandler() {
        return unsubscribe;
    }

    /** A dialect's own work as a task, inside the middleware. */
    public Handler task(Handlers.Reply<Task> work) {
        return prepare(HandlerSettings.builtIn(
                "http", HandlerSettings.Mode.TASK, List.of(), (task, none) -> work.handle(task)));
    }

    boolean hasInlineHandler() {
        return Stream.concat(handlers.values().stream(), Stream.ofNullable(fallback))
                .anyMatch(Handler::isInline);
    }

    private Handler prepare(HandlerSettings handler) {
        return new Handler(handler, settings.callMiddleware(), context);
    }

    private void subscribe(Client client, String topic) throws Exception {
        PatternTable.Found<NamespaceConfig.TopicRule> declared = declared(client, topic);
        if (!declared.value().allows(client, declared.match())) {
            throw new Refusal(403, "you may not subscribe to '" + topic + "'");
        }
        client.join(topic);
    }

    /** Only topics: a client cannot leave a room that the application put it in. */
    private void unsubscribe(Client client, String topic) {
        ((ServedClient) client).unsubscribe(declared(client, topic).match().name());
    }

    private PatternTable.Found<NamespaceConfig.TopicRule> declared(Client client, String topic) {
        PatternTable.Found<NamespaceConfig.TopicRule> found =
                settings.topics().find(context.limits().checkName("a topic", topic));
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
        return new Scope.Journal(namespace.name(), keep, recovery.historyBytes(app.cluster() == null));
    }
}
