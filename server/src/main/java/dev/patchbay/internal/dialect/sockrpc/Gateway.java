package dev.patchbay.internal.dialect.sockrpc;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Client;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import dev.patchbay.internal.config.dialects.GatewaySettings;
import dev.patchbay.internal.http.Routes;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.namespaces.ServedClient;
import dev.patchbay.internal.transport.RequestHead;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes requests to the application's own routes and to its named upstreams. Thread-safe, and blocks. */
final class Gateway {
    private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private static final String ROOT = "/";

    private final Hub hub;
    private final GatewaySettings settings;
    private final Routes routes;

    /** Null without upstreams, because it costs a thread. It follows no redirect. */
    private final @Nullable HttpClient client;

    Gateway(Hub hub) {
        this.hub = hub;
        this.settings = hub.settings().sockRpc().gateway();
        this.routes = new Routes(hub);
        this.client = hub.settings().sockRpc().upstreams().isEmpty()
                ? null
                : HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    }

    /** Throws unless the client may use the gateway. It chose its namespace itself, so that alone proves nothing. */
    void checkAdmission(Client caller) throws Exception {
        if (settings.namespace() == null && hub.find(ROOT) != null) {
            ((ServedClient) caller).checkAdmissionTo(ROOT);
        }
    }

    Routes.Rendered toRoute(GatewayRequest request, RequestHead socket, User user) throws Exception {
        RequestHead head = new RequestHead(
                request.method(), request.target(), request.headers(), socket.remoteAddress(), socket.isSecure());
        settings.checkRoute(hub.settings().http().routes(), head.method(), head.path());
        return routes.run(head.withUser(user), request.body()).get();
    }

    Routes.Rendered toUpstream(GatewayRequest request, URI base, User user) throws InterruptedException {
        HttpRequest.Builder outgoing = HttpRequest.newBuilder(
                        URI.create(base.toString().replaceFirst("/$", "") + request.target()))
                .method(request.method(), HttpRequest.BodyPublishers.ofByteArray(request.body()));
        request.headers().forEach(header -> outgoing.header(header.getKey(), header.getValue()));
        if (!user.id().isEmpty()) {
            outgoing.header("X-Patchbay-User", GatewayRequest.encode(user.id()));
        }
        CompletableFuture<HttpResponse<byte[]>> sent =
                requireNonNull(client).sendAsync(outgoing.build(), any -> new BoundedBody());
        try {
            HttpResponse<byte[]> response = sent.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
            List<Map.Entry<String, String>> headers = response.headers().map().entrySet().stream()
                    .map(header -> Map.entry(header.getKey(), String.join(", ", header.getValue())))
                    .toList();
            return new Routes.Rendered(response.statusCode(), headers, response.body());
        } catch (ExecutionException | TimeoutException failed) {
            if (failed.getCause() instanceof Refusal tooLarge) {
                throw new Refusal(502, "the upstream's response was dropped: " + tooLarge.getMessage());
            }
            LOG.warn(
                    "The upstream at {} did not answer: {}",
                    base.getHost(),
                    Futures.cause(failed).toString());
            throw new Refusal(502, "the upstream did not answer");
        } finally {
            sent.cancel(true);
        }
    }

    /** Gathers a body up to the message limit. The JDK has this only from version 25. */
    private final class BoundedBody implements HttpResponse.BodySubscriber<byte[]> {
        private final CompletableFuture<byte[]> result = new CompletableFuture<>();
        private final ByteArrayOutputStream body = new ByteArrayOutputStream();

        @Override
        public CompletionStage<byte[]> getBody() {
            return result;
        }

        @Override
        public void onSubscribe(Flow.Subscription subscription) {
            result.exceptionally(failure -> {
                subscription.cancel();
                return new byte[0];
            });
            subscription.request(Long.MAX_VALUE);
        }

        @Override
        public void onNext(List<ByteBuffer> pieces) {
            for (ByteBuffer piece : pieces) {
                if (piece.remaining() > hub.limits().get(Limit.MESSAGE_BYTES) - body.size()) {
                    onError(hub.limits().exceeded(Limit.MESSAGE_BYTES));
                    return;
                }
                byte[] bytes = new byte[piece.remaining()];
                piece.get(bytes);
                body.writeBytes(bytes);
            }
        }

        @Override
        public void onError(Throwable failure) {
            result.completeExceptionally(failure);
        }

        @Override
        public void onComplete() {
            result.complete(body.toByteArray());
        }
    }
}
