package dev.patchbay;

import dev.patchbay.internal.config.handlers.Rechecked;
import dev.patchbay.internal.config.handlers.Roles;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.type.TypeReference;

/**
 * The handlers and rules of a namespace. Handlers, hooks and rules may block. For one client they run one at a time,
 * in the order of its messages.
 *
 * <p>There are three kinds of handler: {@code on} gives no value back, {@code reply} does, and {@code task} runs
 * beside later calls. Each takes up to two bound arguments. Further ones are in {@link Call#arguments()}.
 */
public interface NamespaceConfig {
    /** Decides who each connecting client is. It runs whether or not a token was sent. */
    NamespaceConfig authenticate(Authenticator authenticator);

    /**
     * Adds middleware that runs after authentication and before the client is let in. It refuses by throwing a
     * {@link Refusal}. What it does to the client takes effect once the client is in.
     *
     * <p>It runs again for each new token of a client that is in, when {@link Client#isConnected()} is true. Only its
     * verdict counts then: what it does to the client or through {@link Client#namespace()} has no effect.
     */
    NamespaceConfig beforeConnect(ClientHook middleware);

    /** Adds a hook that runs when a client is in, before its first call. If it throws, the client is disconnected. */
    NamespaceConfig onConnect(ClientHook hook);

    /** Adds a hook that runs after a client's last call. The client still lists the rooms that it was in. */
    NamespaceConfig onDisconnect(DisconnectHook hook);

    /**
     * Lets a client that is away for less than the window resume: it keeps its id, rooms and attributes, and gets every
     * non-volatile event that it missed, once and in order. If that is not possible it is told of a gap. Up to 32 MiB of
     * history are kept, and without Redis at most a seventh of the heap. A resuming client is authenticated again, and
     * becomes its old self after {@link #beforeConnect}.
     */
    NamespaceConfig recovery(Duration window);

    /** As {@link #recovery(Duration)}, with a bound of your own on the history. */
    NamespaceConfig recovery(Duration window, long historyBytes);

    /** Refuses, with code 429, a client's calls of any kind beyond so many in a period. */
    NamespaceConfig rateLimit(int calls, Duration period);

    /**
     * Makes each anonymous client's idempotency keys its own, so that no other can get its outcomes by guessing one. A
     * retry then runs again unless the client has kept its id, by staying connected or by {@link #recovery}.
     */
    NamespaceConfig isolateAnonymousKeys();

    /** Adds middleware around every handler. The first one added is the outermost. */
    NamespaceConfig aroundCall(Middleware middleware);

    /** Lets any client subscribe to the rooms that match a name or a pattern such as {@code feed:{name}}. */
    default NamespaceConfig topic(String pattern) {
        return topic(pattern, Rechecked.ANYONE);
    }

    /**
     * Lets clients subscribe where the rule agrees. A parameter matches text without {@code :} or {@code /}. Where
     * several patterns match, the most specific one decides.
     */
    NamespaceConfig topic(String pattern, TopicRule rule);

    /**
     * Tells the members of the rooms that match a pattern who is there. A newcomer gets {@code presence:list}, and the
     * others {@code presence:join} and later {@code presence:leave}. Members see each other's client and user ids,
     * and what {@link Client#setPresence} has set, of which {@code presence:update} tells.
     */
    NamespaceConfig presence(String pattern);

    /**
     * As {@link #presence(String)}, for large rooms. The joins, updates and leaves of each interval go out as one
     * {@code presence:changes}, which also has the number of members.
     */
    NamespaceConfig presence(String pattern, Duration interval);

    /**
     * Tells the members of the rooms that match a pattern only how many they are, as {@code presence:count} and at most
     * once in an interval. It suits rooms of any size.
     */
    NamespaceConfig presenceCount(String pattern, Duration interval);

    /** Adds a listener for joins and leaves in the rooms, topics included, that match a pattern. */
    NamespaceConfig onRoomChange(String pattern, RoomChange.Listener listener);

    /**
     * Makes an object's methods handlers and hooks, where they are marked {@link On}, {@link Getter}, {@link OnCreate},
     * {@link OnConnect} or {@link OnDisconnect}. No other method can be reached. A mixin's handler replaces an earlier
     * one for the same event, and hooks add up.
     */
    NamespaceConfig controller(Object controller, Object... mixins);

    /** Lets this namespace's controllers take a parameter of your own type, which is made for each call. */
    <T> NamespaceConfig helper(Class<T> type, Function<Call, T> factory);

    /**
     * Gives other namespaces a typed way to emit in this one, through {@link Client#emitters} or a controller's
     * parameter. The factory gets this namespace's client on the caller's connection.
     */
    <T> NamespaceConfig emitters(Class<T> type, Function<Client, T> factory);

    /** Declares what an event carries, for generated types and {@link #describeApi}. The name may be a pattern. */
    NamespaceConfig event(String name, Class<?> type);

    /** Declares an event that carries a generic type. */
    NamespaceConfig event(String name, TypeReference<?> type);

    /** Answers {@code getAPI} with the handlers and events, for nuxt-socket-io. Raise the version when they change. */
    NamespaceConfig describeApi(String label, double version);

    /** Handles an event. A caller that wants an acknowledgement gets an empty one when the handler returns. */
    HandlerConfig on(String event, Handlers.On handler);

    /** Handles an event with one argument. */
    <A> HandlerConfig on(String event, Class<A> type, Handlers.On1<A> handler);

    /** Handles an event with one argument of a generic type. */
    <A> HandlerConfig on(String event, TypeReference<A> type, Handlers.On1<A> handler);

    /** Handles an event with two arguments. */
    <A, B> HandlerConfig on(String event, Class<A> first, Class<B> second, Handlers.On2<A, B> handler);

    /** Answers a call with what the handler returns, or with what its {@code CompletionStage} gives. */
    HandlerConfig reply(String event, Handlers.Reply<Call> handler);

    /** Answers a call with one argument. */
    <A> HandlerConfig reply(String event, Class<A> type, Handlers.Reply1<Call, A> handler);

    /** Answers a call with one argument of a generic type. */
    <A> HandlerConfig reply(String event, TypeReference<A> type, Handlers.Reply1<Call, A> handler);

    /** Answers a call with two arguments. */
    <A, B> HandlerConfig reply(String event, Class<A> first, Class<B> second, Handlers.Reply2<Call, A, B> handler);

    /** Answers a call with a long job, which reports progress and can be cancelled. */
    HandlerConfig task(String event, Handlers.Reply<Task> handler);

    /** Answers a call with a long job that takes one argument. */
    <A> HandlerConfig task(String event, Class<A> type, Handlers.Reply1<Task, A> handler);

    /** Answers a call with a long job that takes one argument of a generic type. */
    <A> HandlerConfig task(String event, TypeReference<A> type, Handlers.Reply1<Task, A> handler);

    /** Answers a call with a long job that takes two arguments. */
    <A, B> HandlerConfig task(String event, Class<A> first, Class<B> second, Handlers.Reply2<Task, A, B> handler);

    /** Answers the events that have no handler. Without it, a caller that wants a reply gets error 404. */
    HandlerConfig otherwise(Handlers.Reply<Call> handler);

    /** Says who a connecting client is. */
    @FunctionalInterface
    interface Authenticator {
        /** Returns the user, {@link User#ANONYMOUS} to let a stranger in, or null to refuse with code 401. */
        @Nullable
        User authenticate(Handshake handshake) throws Exception;
    }

    /** Does something with a connecting client. */
    @FunctionalInterface
    interface ClientHook {
        void run(Client client) throws Exception;
    }

    /** Learns that a client has gone, and why. */
    @FunctionalInterface
    interface DisconnectHook {
        void run(Client client, DisconnectReason reason) throws Exception;
    }

    /** Runs around a handler, on the handler's thread. */
    @FunctionalInterface
    interface Middleware {
        /** Returns the reply: usually that of {@code next.call()}, which runs the handler. */
        @Nullable
        Object handle(Call call, Callable<@Nullable Object> next) throws Exception;
    }

    /** Decides whether a client may subscribe. */
    @FunctionalInterface
    interface TopicRule {
        /** Allows the users who have any of these roles. It is checked again when a client refreshes or resumes. */
        static TopicRule roles(String... anyOf) {
            return Roles.of(anyOf);
        }

        /**
         * A rule that also runs when a session that is in its topic resumes, which is a gap unless it agrees. Like
         * {@link #roles}, it then holds for a client that the application put there, too.
         */
        static TopicRule rechecked(TopicRule rule) {
            return new Rechecked(rule);
        }

        boolean allows(Client client, Topic topic) throws Exception;
    }
}
