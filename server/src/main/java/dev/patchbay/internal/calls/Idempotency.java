package dev.patchbay.internal.calls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.patchbay.Client;
import dev.patchbay.internal.broker.Store;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.Ids;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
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

    private final Calls calls;
    private final Invocation invocation;
    private final Loop loop;
    private final Store store;
    private final String record;
    private final Duration memory;

    /** Two digests, because the first release stores and compares only that of the arguments. */
    private final String arguments;

    private final String request;

    Idempotency(Calls calls, Invocation invocation, String key) {
        this.calls = calls;
        this.invocation = invocation;
        this.loop = calls.caller.loop();
        this.store = calls.context.store();
        this.record = recordOf(calls, invocation.event(), key);
        this.arguments = digest(invocation.arguments());
        this.request = digest(List.of(invocation.options(), invocation.furtherRequest()));
        this.memory = MEMORY.plus(calls.context.recoveryWindow());
    }

    /** Blocks while it asks the store, so that the call keeps its place in its client's order. */
    CompletableFuture<Outcome> runOnce(Supplier<CompletionStage<Outcome>> handler)
            throws InterruptedException, ExecutionException {
        String lease = "lease:" + Ids.next();
        store.put(lease, Json.TRUE, LEASE).get();
        Json claim = fingerprints().put("lease", lease).build();
        Optional<Json> earlier = store.putIfAbsent(record, claim, memory).get();
        CompletableFuture<Outcome> outcome = new CompletableFuture<>();
        if (earlier.isPresent()) {
            store.take(lease);
            follow(earlier.get(), outcome);
            return outcome;
        }
        Failure aborted = calls.aborted();
        if (aborted != null) {
            // The client was put out while the store was asked. Nothing has run, so the key is free again.
            store.take(record);
            store.take(lease);
            return CompletableFuture.completedFuture(Outcome.failed(aborted));
        }
        CompletableFuture<Outcome> running = new CompletableFuture<>();
        loop.execute(() -> keepAlive(lease, running));
        handler.get().thenAccept(running::complete);
        running.thenAccept(result -> store.put(
                        record,
                        fingerprints()
                                .put("outcome", result.toJson())
                                .put("further", invocation.furtherOutcome())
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

    /** On the loop. The timer holds the call and its outcome, so it must not outlive them. */
    private void keepAlive(String lease, CompletableFuture<Outcome> running) {
        Timer renewal = loop.after(LEASE.toMillis() / 5, () -> {
            if (!running.isDone()) {
                store.put(lease, Json.TRUE, LEASE);
                store.renew(record, memory);
                keepAlive(lease, running);
            }
        });
        running.thenRunAsync(renewal::cancel, loop);
    }

    /** Waits for the attempt that came first. */
    private void follow(Json earlier, CompletableFuture<Outcome> outcome) {
        Json stored = earlier.field("outcome");
        String earlierRequest = earlier.stringField("request");
        if (!arguments.equals(earlier.stringField("arguments"))) {
            outcome.complete(
                    Outcome.failed(Failure.refused(422, "this idempotency key was used with other arguments")));
        } else if (earlierRequest != null && !earlierRequest.equals(request)) {
            outcome.complete(Outcome.failed(Failure.refused(422, "this idempotency key was used for another request")));
        } else if (invocation.input() != null) {
            outcome.complete(Outcome.failed(
                    Failure.refused(409, "an earlier attempt had this idempotency key, and its bytes were not kept")));
        } else if (stored != null) {
            Optional.ofNullable(earlier.field("further")).ifPresent(invocation::takeFurtherOutcome);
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

    private JsonBuilder fingerprints() {
        return Json.object().put("arguments", arguments).put("request", request);
    }

    private static String recordOf(Calls calls, String event, String key) {
        Client client = calls.caller.client();
        List<String> parts =
                new ArrayList<>(List.of(client.namespace().name(), client.user().id(), event, key));
        if (client.user().id().isEmpty()) {
            Optional.ofNullable(calls.context.anonymousKeys().ownerOf(key, client))
                    .ifPresent(parts::add);
        }
        return "call:" + digest(parts.stream().map(Json::of).toList());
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
