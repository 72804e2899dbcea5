package dev.patchbay.internal.calls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.patchbay.Client;
import dev.patchbay.internal.broker.Store;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.Ids;
import dev.patchbay.internal.wire.Json;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a call with a key once, on whichever node it arrives first. The key's record is first a claim and then the
 * outcome. A lease beside it shows that the claimant is alive: if that lapses, the call is never run again.
 */
final class Idempotency {
    private static final Logger LOG = LoggerFactory.getLogger(Idempotency.class);
    private static final Duration MEMORY = Duration.ofMinutes(10);
    private static final Duration LEASE = Duration.ofSeconds(15);
    private static final int POLL_MILLIS = 100;

    private final Loop loop;
    private final Store store;
    private final String record;
    private final String fingerprint;
    private final Duration memory;

    Idempotency(Caller caller, CallContext context, Invocation invocation, String key) {
        Client client = caller.client();
        this.loop = caller.loop();
        this.store = context.store();
        this.record = "call:"
                + digest(Stream.of(client.namespace().name(), client.user().id(), invocation.event(), key)
                        .map(Json::of)
                        .toList());
        this.fingerprint = digest(invocation.arguments());
        this.memory = MEMORY.plus(context.recoveryWindow());
    }

    /** Blocks while it asks the store, so that the call keeps its place in its client's order. */
    CompletableFuture<Outcome> runOnce(Supplier<CompletionStage<Outcome>> handler)
            throws InterruptedException, ExecutionException {
        String lease = "lease:" + Ids.next();
        store.put(lease, Json.TRUE, LEASE).get();
        Json claim =
                Json.object().put("arguments", fingerprint).put("lease", lease).build();
        Optional<Json> earlier = store.putIfAbsent(record, claim, memory).get();
        CompletableFuture<Outcome> outcome = new CompletableFuture<>();
        if (earlier.isPresent()) {
            store.take(lease);
            follow(earlier.get(), outcome);
            return outcome;
        }
        CompletableFuture<Outcome> running = new CompletableFuture<>();
        later(LEASE.toMillis() / 5, () -> keepAlive(lease, running));
        handler.get().thenAccept(running::complete);
        running.thenAccept(result -> store.put(
                        record,
                        Json.object()
                                .put("arguments", fingerprint)
                                .put("outcome", result.toJson())
                                .build(),
                        memory)
                .whenComplete((stored, thrown) -> {
                    if (thrown != null) {
                        LOG.warn(
                                "A call's outcome could not be kept for its retries: {}",
                                Futures.cause(thrown).getMessage());
                    }
                    store.take(lease);
                    outcome.complete(result);
                }));
        return outcome;
    }

    private void keepAlive(String lease, CompletableFuture<Outcome> running) {
        if (!running.isDone()) {
            store.put(lease, Json.TRUE, LEASE);
            store.renew(record, memory);
            later(LEASE.toMillis() / 5, () -> keepAlive(lease, running));
        }
    }

    /** Waits for the attempt that came first. */
    private void follow(Json earlier, CompletableFuture<Outcome> outcome) {
        Json stored = earlier.field("outcome");
        if (!fingerprint.equals(earlier.stringField("arguments"))) {
            outcome.complete(
                    Outcome.failed(Failure.refused(422, "this idempotency key was used with other arguments")));
        } else if (stored != null) {
            outcome.complete(Outcome.fromJson(stored));
        } else if (!outcome.isDone()) {
            later(POLL_MILLIS, () -> poll(requireNonNull(earlier.stringField("lease")), outcome));
        }
    }

    /** The lease first: it is given up after the outcome is stored, so no outcome is missed between the two looks. */
    private void poll(String lease, CompletableFuture<Outcome> outcome) {
        store.get(lease)
                .thenCompose(alive -> store.get(record).thenAccept(latest -> {
                    if (latest.isPresent() && (alive.isPresent() || latest.get().field("outcome") != null)) {
                        follow(latest.get(), outcome);
                    } else {
                        outcome.complete(Outcome.failed(
                                Failure.refused(409, "an earlier attempt began, and its outcome is unknown")));
                    }
                }))
                .exceptionally(thrown -> {
                    outcome.completeExceptionally(thrown);
                    return null;
                });
    }

    private void later(long millis, Runnable step) {
        loop.execute(() -> loop.after(millis, step));
    }

    private static String digest(List<Json> values) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256")
                    .digest(Json.array(values).toString().getBytes(UTF_8));
            return Base64.getUrlEncoder().withoutPadding().encodeToString(digest);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
