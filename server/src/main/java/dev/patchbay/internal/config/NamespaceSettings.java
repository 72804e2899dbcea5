package dev.patchbay.internal.config;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Call;
import dev.patchbay.Client;
import dev.patchbay.HandlerConfig;
import dev.patchbay.Handlers;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.RoomChange;
import dev.patchbay.Task;
import dev.patchbay.internal.config.handlers.Controllers;
import dev.patchbay.internal.config.handlers.Emitters;
import dev.patchbay.internal.config.handlers.HandlerSettings;
import dev.patchbay.internal.config.handlers.HandlerSettings.Body;
import dev.patchbay.internal.config.handlers.HandlerSettings.Mode;
import dev.patchbay.internal.config.handlers.Injection;
import dev.patchbay.internal.config.support.NamePattern;
import dev.patchbay.internal.config.support.PatternTable;
import dev.patchbay.internal.config.support.Seal;
import dev.patchbay.internal.limits.Rate;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.type.TypeReference;

/** One declared namespace. */
public final class NamespaceSettings implements NamespaceConfig {
    /** Socket.IO clients raise these themselves, and refuse to send them. */
    private static final Set<String> CLIENT_SIDE_EVENTS =
            Set.of("connect", "connect_error", "disconnect", "disconnecting", "newListener", "removeListener");

    /** A listener, with the rooms that it is for. */
    public record RoomListener(NamePattern rooms, RoomChange.Listener listener) {}

    /** What a namespace that describes its API calls it. */
    public record ApiLabel(String label, double version) {}

    private final Seal seal;
    private final String name;
    private final Map<String, HandlerSettings> handlers = new LinkedHashMap<>();
    private final PatternTable<TopicRule> topics = new PatternTable<>();
    private final List<ClientHook> connectMiddleware = new ArrayList<>();
    private final List<ClientHook> connectHooks = new ArrayList<>();
    private final List<DisconnectHook> disconnectHooks = new ArrayList<>();
    private final List<Middleware> callMiddleware = new ArrayList<>();
    private final List<RoomListener> roomListeners = new ArrayList<>();
    private final Map<String, Type> events = new LinkedHashMap<>();
    private final PatternTable<PresenceSettings> presence = new PatternTable<>();
    private final Map<Class<?>, Emitters> emitters;
    private final Injection injection;
    private @Nullable Authenticator authenticator;
    private @Nullable HandlerSettings fallback;
    private @Nullable Rate rate;
    private @Nullable ApiLabel apiLabel;
    private @Nullable RecoverySettings recovery;
    private boolean isolatesAnonymousKeys;

    /** The emitters are the whole application's. */
    NamespaceSettings(Seal seal, String name, Map<Class<?>, Emitters> emitters) {
        this.emitters = emitters;
        this.injection = new Injection(seal, emitters);
        this.seal = seal;
        this.name = name;
    }

    /** Whether a name belongs to a protocol, so that no handler and no emit may use it. */
    public static boolean isReserved(String event) {
        return CLIENT_SIDE_EVENTS.contains(event) || event.startsWith("patchbay:");
    }

    @Override
    public NamespaceConfig authenticate(Authenticator authenticator) {
        seal.checkOpen();
        if (this.authenticator != null) {
            throw new IllegalArgumentException(
                    name + " already has an authenticator: put further checks in beforeConnect()");
        }
        this.authenticator = authenticator;
        return this;
    }

    @Override
    public NamespaceConfig beforeConnect(ClientHook middleware) {
        return add(connectMiddleware, middleware);
    }

    @Override
    public NamespaceConfig onConnect(ClientHook hook) {
        return add(connectHooks, hook);
    }

    @Override
    public NamespaceConfig onDisconnect(DisconnectHook hook) {
        return add(disconnectHooks, hook);
    }

    @Override
    public NamespaceConfig recovery(Duration window) {
        seal.checkOpen();
        recovery = new RecoverySettings(window, null);
        return this;
    }

    @Override
    public NamespaceConfig recovery(Duration window, long historyBytes) {
        seal.checkOpen();
        recovery = new RecoverySettings(window, historyBytes);
        return this;
    }

    @Override
    public NamespaceConfig rateLimit(int calls, Duration period) {
        seal.checkOpen();
        rate = new Rate(calls, period);
        return this;
    }

    @Override
    public NamespaceConfig isolateAnonymousKeys() {
        seal.checkOpen();
        isolatesAnonymousKeys = true;
        return this;
    }

    @Override
    public NamespaceConfig aroundCall(Middleware middleware) {
        return add(callMiddleware, middleware);
    }

    @Override
    public NamespaceConfig topic(String pattern, TopicRule rule) {
        seal.checkOpen();
        topics.add("the topic", NamePattern.room(pattern), rule);
        return this;
    }

    @Override
    public NamespaceConfig presence(String pattern) {
        return addPresence(pattern, PresenceSettings.EACH_CHANGE);
    }

    @Override
    public NamespaceConfig presence(String pattern, Duration interval) {
        return addPresence(pattern, PresenceSettings.every(interval, PresenceSettings.Mode.BATCHES));
    }

    @Override
    public NamespaceConfig presenceCount(String pattern, Duration interval) {
        return addPresence(pattern, PresenceSettings.every(interval, PresenceSettings.Mode.COUNT));
    }

    @Override
    public NamespaceConfig onRoomChange(String pattern, RoomChange.Listener listener) {
        return add(roomListeners, new RoomListener(NamePattern.room(pattern), listener));
    }

    @Override
    public NamespaceConfig controller(Object controller, Object... mixins) {
        seal.checkOpen();
        Controllers parts = new Controllers(
                this,
                this::handle,
                Stream.concat(Stream.of(controller), Stream.of(mixins)).toList());
        parts.create();
        parts.declareHooks(injection);
        seal.beforeClosing(() -> parts.declareHandlers(injection));
        return this;
    }

    @Override
    public <T> NamespaceConfig helper(Class<T> type, Function<Call, T> factory) {
        seal.checkOpen();
        injection.addHelper(type, factory);
        return this;
    }

    @Override
    public <T> NamespaceConfig emitters(Class<T> type, Function<Client, T> factory) {
        seal.checkOpen();
        if (emitters.putIfAbsent(type, new Emitters(name, factory)) != null) {
            throw new IllegalArgumentException(type.getName() + " is declared twice: give each namespace its own type");
        }
        return this;
    }

    @Override
    public NamespaceConfig event(String name, Class<?> type) {
        return declareEvent(name, type);
    }

    @Override
    public NamespaceConfig event(String name, TypeReference<?> type) {
        return declareEvent(name, type.getType());
    }

    @Override
    public NamespaceConfig describeApi(String label, double version) {
        seal.checkOpen();
        if (apiLabel != null) {
            throw new IllegalArgumentException(name + " describes its API twice: keep one");
        }
        apiLabel = new ApiLabel(label, version);
        return this;
    }

    @Override
    public HandlerConfig on(String event, Handlers.On handler) {
        return withoutValue(event, List.of(), (call, arguments) -> {
            handler.handle(call);
            return HandlerSettings.NO_VALUE;
        });
    }

    @Override
    public <A> HandlerConfig on(String event, Class<A> type, Handlers.On1<A> handler) {
        return withoutValue(event, List.of(type), body(handler));
    }

    @Override
    public <A> HandlerConfig on(String event, TypeReference<A> type, Handlers.On1<A> handler) {
        return withoutValue(event, List.of(type.getType()), body(handler));
    }

    @Override
    public <A, B> HandlerConfig on(String event, Class<A> first, Class<B> second, Handlers.On2<A, B> handler) {
        return withoutValue(event, List.of(first, second), body((Call call, A a, B b) -> {
            handler.handle(call, a, b);
            return HandlerSettings.NO_VALUE;
        }));
    }

    @Override
    public HandlerConfig reply(String event, Handlers.Reply<Call> handler) {
        return handle(event, Mode.IN_ORDER, List.of(), (call, arguments) -> handler.handle(call));
    }

    @Override
    public <A> HandlerConfig reply(String event, Class<A> type, Handlers.Reply1<Call, A> handler) {
        return handle(event, Mode.IN_ORDER, List.of(type), body(handler));
    }

    @Override
    public <A> HandlerConfig reply(String event, TypeReference<A> type, Handlers.Reply1<Call, A> handler) {
        return handle(event, Mode.IN_ORDER, List.of(type.getType()), body(handler));
    }

    @Override
    public <A, B> HandlerConfig reply(
            String event, Class<A> first, Class<B> second, Handlers.Reply2<Call, A, B> handler) {
        return handle(event, Mode.IN_ORDER, List.of(first, second), body(handler));
    }

    @Override
    public HandlerConfig task(String event, Handlers.Reply<Task> handler) {
        return handle(event, Mode.TASK, List.of(), (call, arguments) -> handler.handle(call));
    }

    @Override
    public <A> HandlerConfig task(String event, Class<A> type, Handlers.Reply1<Task, A> handler) {
        return handle(event, Mode.TASK, List.of(type), body(handler));
    }

    @Override
    public <A> HandlerConfig task(String event, TypeReference<A> type, Handlers.Reply1<Task, A> handler) {
        return handle(event, Mode.TASK, List.of(type.getType()), body(handler));
    }

    @Override
    public <A, B> HandlerConfig task(
            String event, Class<A> first, Class<B> second, Handlers.Reply2<Task, A, B> handler) {
        return handle(event, Mode.TASK, List.of(first, second), body(handler));
    }

    @Override
    public HandlerConfig otherwise(Handlers.Reply<Call> handler) {
        seal.checkOpen();
        if (fallback != null) {
            throw new IllegalArgumentException(name + " already has an otherwise() handler: merge the two");
        }
        fallback =
                new HandlerSettings(seal, "otherwise", Mode.IN_ORDER, List.of(), (call, none) -> handler.handle(call));
        return fallback;
    }

    public @Nullable Authenticator authenticator() {
        return authenticator;
    }

    public List<ClientHook> connectMiddleware() {
        return connectMiddleware;
    }

    public List<ClientHook> connectHooks() {
        return connectHooks;
    }

    public List<DisconnectHook> disconnectHooks() {
        return disconnectHooks;
    }

    public List<Middleware> callMiddleware() {
        return callMiddleware;
    }

    public PatternTable<TopicRule> topics() {
        return topics;
    }

    public Map<String, HandlerSettings> handlers() {
        return handlers;
    }

    public List<RoomListener> roomListeners() {
        return roomListeners;
    }

    /** The declared events' types, by name or pattern. */
    public Map<String, Type> events() {
        return events;
    }

    public PatternTable<PresenceSettings> presence() {
        return presence;
    }

    public @Nullable ApiLabel apiLabel() {
        return apiLabel;
    }

    public @Nullable RecoverySettings recovery() {
        return recovery;
    }

    public boolean isolatesAnonymousKeys() {
        return isolatesAnonymousKeys;
    }

    public @Nullable Rate rate() {
        return rate;
    }

    public String name() {
        return name;
    }

    public @Nullable HandlerSettings fallback() {
        return fallback;
    }

    HandlerSettings handle(String event, Mode mode, List<Type> parameters, Body body) {
        seal.checkOpen();
        if (event.isEmpty() || isReserved(event)) {
            throw new IllegalArgumentException("no client can send an event named '" + event
                    + "': choose another name, or use onConnect() and onDisconnect()");
        }
        HandlerSettings handler = new HandlerSettings(seal, event, mode, parameters, body);
        if (handlers.putIfAbsent(event, handler) != null) {
            throw new IllegalArgumentException(name + " has two handlers for '" + event + "': rename or merge them");
        }
        return handler;
    }

    private HandlerConfig withoutValue(String event, List<Type> parameters, Body body) {
        return handle(event, Mode.IN_ORDER, parameters, body).withResult(void.class);
    }

    private NamespaceConfig addPresence(String pattern, PresenceSettings settings) {
        seal.checkOpen();
        presence.add("presence for", NamePattern.room(pattern), settings);
        return this;
    }

    private NamespaceConfig declareEvent(String event, Type type) {
        seal.checkOpen();
        if (events.putIfAbsent(NamePattern.room(event).toString(), type) != null) {
            throw new IllegalArgumentException(name + " declares the event '" + event + "' twice: keep one");
        }
        return this;
    }

    private <T> NamespaceConfig add(List<T> list, T item) {
        seal.checkOpen();
        list.add(requireNonNull(item));
        return this;
    }

    private static <A> Body body(Handlers.On1<A> handler) {
        return body((Call call, A argument) -> {
            handler.handle(call, argument);
            return HandlerSettings.NO_VALUE;
        });
    }

    @SuppressWarnings("unchecked") // The argument was bound to the type that was declared with the handler.
    private static <A> Body body(Handlers.Reply1<? super Task, A> handler) {
        return (call, arguments) -> handler.handle(call, (A) arguments[0]);
    }

    @SuppressWarnings("unchecked") // As above.
    private static <A, B> Body body(Handlers.Reply2<? super Task, A, B> handler) {
        return (call, arguments) -> handler.handle(call, (A) arguments[0], (B) arguments[1]);
    }
}
