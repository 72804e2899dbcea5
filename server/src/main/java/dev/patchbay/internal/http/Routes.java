package dev.patchbay.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.Request;
import dev.patchbay.Response;
import dev.patchbay.Route;
import dev.patchbay.internal.config.http.HealthRoute;
import dev.patchbay.internal.config.support.PatternTable;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.limits.AddressCounts;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.transport.Exchange;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.wire.Footprint;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Runs the application's HTTP routes on workers. Thread-safe. */
public final class Routes {
    /** Roughly what a request with its socket costs beside its head and body. */
    private static final int REQUEST_BYTES = 4096;

    private final Hub hub;
    private final AddressCounts running;
    private final Map<String, PatternTable<Route>> byMethod;

    /** A response that is ready to be written. */
    @SuppressWarnings("ArrayRecordComponent") // Handed over, never compared.
    public record Rendered(int status, List<Map.Entry<String, String>> headers, byte[] body) {}

    public Routes(Hub hub) {
        this(hub, hub.settings().http().routes());
    }

    Routes(Hub hub, Map<String, PatternTable<Route>> byMethod) {
        this.hub = hub;
        this.byMethod = byMethod;
        this.running = new AddressCounts(hub.limits());
    }

    boolean declaresExactly(String path) {
        return byMethod.values().stream().anyMatch(table -> table.all().containsKey(path));
    }

    boolean has(String path) {
        return !methodsFor(path).isEmpty();
    }

    /** Returns false if no route has the request's path. */
    boolean serve(Exchange exchange) {
        boolean known = has(exchange.head().path());
        if (known) {
            serveOrRefuse(exchange);
        }
        return known;
    }

    /** On the exchange's loop. */
    void serveOrRefuse(Exchange exchange) {
        RequestHead head = exchange.head();
        byte[] body = exchange.body();
        if (body == null) {
            throw hub.limits().exceeded(Limit.MESSAGE_BYTES);
        }
        PatternTable.Found<Route> found = find(head);
        CompletableFuture<Rendered> rendered;
        if (found == null) {
            rendered = CompletableFuture.completedFuture(render(noRoute(head)));
        } else if (found.value() == HealthRoute.LIVE && !hub.isLive()) {
            rendered = CompletableFuture.completedFuture(render(Response.of(503).withBody("not live")));
        } else if (found.value() instanceof HealthRoute) {
            rendered = run(found, head, body, Runnable::run);
        } else {
            rendered = runOnWorker(found, exchange, body);
        }
        rendered.thenAccept(response -> {
            response.headers.forEach(header -> exchange.header(header.getKey(), header.getValue()));
            exchange.respond(response.status, null, response.body);
        });
    }

    /**
     * Runs the route for a request that came inside a connection, on this thread, which counts as that connection's. The
     * future never fails: an error is a response.
     */
    public CompletableFuture<Rendered> run(RequestHead head, byte[] body) {
        PatternTable.Found<Route> found = find(head);
        if (found == null) {
            return CompletableFuture.completedFuture(render(noRoute(head)));
        }
        return found.value() instanceof HealthRoute
                ? CompletableFuture.completedFuture(render(notFound()))
                : run(found, head, body, Runnable::run);
    }

    private PatternTable.@Nullable Found<Route> find(RequestHead head) {
        PatternTable<Route> table = byMethod.get(head.method().equals("HEAD") ? "GET" : head.method());
        return table == null ? null : table.find(head.path());
    }

    /** A request counts until its route has returned, whether or not its client has waited for that. */
    private CompletableFuture<Rendered> runOnWorker(PatternTable.Found<Route> found, Exchange exchange, byte[] body) {
        RequestHead head = exchange.head();
        LimitSettings limits = hub.limits();
        if (running.all() >= AddressCounts.requestsFor(limits, Limit.CONNECTIONS)) {
            throw limits.exceeded(Limit.CONNECTIONS);
        }
        if (running.of(head.remoteAddress()) >= AddressCounts.requestsFor(limits, Limit.CONNECTIONS_PER_ADDRESS)) {
            throw limits.exceeded(Limit.CONNECTIONS_PER_ADDRESS);
        }
        long ownBytes = REQUEST_BYTES + head.footprint() + Footprint.ofArray(body.length) + Footprint.ofBound(body);
        if (!limits.memory().hasRoomForRequest(ownBytes)) {
            throw limits.exceeded(Limit.MEMORY_BYTES);
        }
        long bytes = ownBytes + limits.memory().requestBytes();
        running.add(head.remoteAddress(), 1);
        limits.memory().holdForConnection(bytes);
        return run(
                found,
                head,
                body,
                job -> hub.workers().handlers().execute(() -> {
                    try {
                        job.run();
                    } finally {
                        running.add(head.remoteAddress(), -1);
                        limits.memory().holdForConnection(-bytes);
                    }
                }));
    }

    private CompletableFuture<Rendered> run(
            PatternTable.Found<Route> found, RequestHead head, byte[] body, Executor where) {
        Request request = new RouteRequest(hub, head, body, found.match());
        return CompletableFuture.supplyAsync(() -> invoke(found.value(), request), where)
                .thenCompose(result -> result.thenApply(this::render))
                .exceptionally(thrown -> {
                    Failure failure = hub.failures()
                            .of(thrown, "the route " + found.match().pattern(), request);
                    return render(Response.of(failure.code()).withBody(failure.toJson()));
                });
    }

    private List<String> methodsFor(String path) {
        return byMethod.entrySet().stream()
                .filter(entry -> entry.getValue().find(path) != null)
                .map(Map.Entry::getKey)
                .toList();
    }

    private Response noRoute(RequestHead head) {
        String allowed = String.join(", ", methodsFor(head.path()));
        return allowed.isEmpty()
                ? notFound()
                : Response.of(405)
                        .withHeader("Allow", allowed)
                        .withBody(Failure.refused(405, "this path takes " + allowed)
                                .toJson());
    }

    private static Response notFound() {
        return Response.of(404)
                .withBody(Failure.refused(404, "no route has this path").toJson());
    }

    private static CompletionStage<?> invoke(Route route, Request request) {
        try {
            Object result = route.handle(request);
            return result instanceof CompletionStage<?> stage ? stage : CompletableFuture.completedFuture(result);
        } catch (Exception thrown) {
            return CompletableFuture.failedFuture(thrown);
        }
    }

    private Rendered render(@Nullable Object result) {
        Response response = result instanceof Response own
                ? own
                : result == null ? Response.of(204) : Response.of(200).withBody(result);
        Object body = response.body();
        if (body == null) {
            return new Rendered(response.status(), response.headers(), new byte[0]);
        } else if (body instanceof String text) {
            return render(response, "text/plain; charset=UTF-8", text.getBytes(UTF_8));
        } else if (body instanceof byte[] bytes) {
            return render(response, "application/octet-stream", bytes);
        }
        return render(
                response, "application/json", hub.values().json(body).toString().getBytes(UTF_8));
    }

    private static Rendered render(Response response, String defaultType, byte[] body) {
        boolean typed =
                response.headers().stream().anyMatch(header -> header.getKey().equalsIgnoreCase("content-type"));
        Response complete = (typed ? response : response.withHeader("Content-Type", defaultType))
                .withHeader("X-Content-Type-Options", "nosniff");
        return new Rendered(complete.status(), complete.headers(), body);
    }
}
