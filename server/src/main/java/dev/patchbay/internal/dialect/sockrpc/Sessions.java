package dev.patchbay.internal.dialect.sockrpc;

import dev.patchbay.Refusal;
import dev.patchbay.Request;
import dev.patchbay.Response;
import dev.patchbay.SockRpcConfig;
import dev.patchbay.User;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.model.Ids;
import dev.patchbay.internal.model.PlainUser;
import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tickets and sessions, kept in the store so that every node knows them. Thread-safe. */
final class Sessions {
    /** How long a session outlives its last renewal. */
    static final Duration LIFETIME = Duration.ofMinutes(5);

    private static final Duration TICKET_LIFETIME = Duration.ofSeconds(30);
    private static final String TICKET = "sock-rpc:ticket:";
    private static final String SESSION = "sock-rpc:session:";

    /** {@code checkedAt} is a time of the node's bans at which the session was alive. */
    record Session(String key, User user, long checkedAt) {}

    private final Hub hub;

    /** What to run on this node when a session ends, for each connection that is in it. */
    private final Map<String, Set<Runnable>> watchers = new ConcurrentHashMap<>();

    Sessions(Hub hub) {
        this.hub = hub;
        hub.onSignal(signal -> watchers.getOrDefault(signal, Set.of()).forEach(Runnable::run));
    }

    CompletionStage<Response> grantTicket(SockRpcConfig.TicketRule rule, Request request) throws Exception {
        // First, so that a ban which comes while the rule runs covers the ticket.
        long since = System.currentTimeMillis();
        User user = rule.identify(request);
        if (user == null || user.id().isEmpty()) {
            throw new Refusal(401, "not authenticated");
        }
        String ticket = Ids.next();
        Json body = Json.object()
                .put("userUUID", user.id())
                .put("jwtTicketID", ticket)
                .build();
        return hub.store()
                .put(TICKET + ticket, PlainUser.toJson(user).put("since", since).build(), TICKET_LIFETIME)
                .thenApply(stored ->
                        Response.of(200).withHeader("Cache-Control", "no-store").withBody(body));
    }

    /** Spends a ticket. Gives nothing if it is unknown, spent, expired or another user's. */
    CompletableFuture<Optional<Session>> start(String userId, String ticket) {
        String key = Ids.next();
        return lookUp(ticket, () -> hub.store().take(TICKET + ticket))
                .thenApply(grant -> grant.filter(user -> userId.equals(user.stringField("id"))))
                .thenCompose(grant -> grant.isEmpty()
                        ? CompletableFuture.completedFuture(grant)
                        : hub.store().put(SESSION + key, grant.get(), LIFETIME).thenApply(stored -> grant))
                .thenCompose(grant -> unlessRevoked(key, grant));
    }

    /** Finds a live session, and keeps it alive. */
    CompletableFuture<Optional<Session>> renew(String key) {
        return lookUp(key, () -> hub.store().renew(SESSION + key, LIFETIME))
                .thenCompose(grant -> unlessRevoked(key, grant));
    }

    /** Ends a session on every node, and gives whether there was one. */
    CompletableFuture<Boolean> end(String key) {
        return lookUp(key, () -> hub.store().take(SESSION + key))
                .thenCompose(user -> user.isEmpty()
                        ? CompletableFuture.completedFuture(false)
                        : hub.signal(SESSION + key).thenApply(sent -> true));
    }

    void watch(String key, Runnable onEnd) {
        watchers.merge(
                SESSION + key,
                Set.of(onEnd),
                (some, more) ->
                        Set.copyOf(Stream.concat(some.stream(), more.stream()).toList()));
    }

    void unwatch(String key, Runnable onEnd) {
        watchers.computeIfPresent(SESSION + key, (signal, all) -> {
            Set<Runnable> rest = all.stream().filter(other -> other != onEnd).collect(Collectors.toUnmodifiableSet());
            return rest.isEmpty() ? null : rest;
        });
    }

    /** A session ends with its user's credentials, and when its user is disconnected everywhere. */
    private CompletableFuture<Optional<Session>> unlessRevoked(String key, Optional<Json> grant) {
        if (grant.isEmpty()) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        User user = PlainUser.fromJson(grant.get());
        Instant expiry = user.expiresAt();
        long checkedAt = hub.bans().now();
        return hub.bans()
                .bannedSince(
                        user.id(), Long.parseLong(String.valueOf(grant.get().field("since"))))
                .thenCompose(banned -> banned || (expiry != null && expiry.isBefore(Instant.now()))
                        ? hub.store().take(SESSION + key).thenApply(taken -> Optional.empty())
                        : CompletableFuture.completedFuture(Optional.of(new Session(key, user, checkedAt))));
    }

    /** A client's text becomes part of a key only if it could be one of the server's ids. */
    private static CompletableFuture<Optional<Json>> lookUp(
            String id, Supplier<CompletableFuture<Optional<Json>>> read) {
        return Ids.isWellFormed(id) ? read.get() : CompletableFuture.completedFuture(Optional.empty());
    }
}
