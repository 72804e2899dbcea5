package dev.patchbay.client.internal.dialect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.internal.link.Address;
import dev.patchbay.client.internal.link.Failures;
import dev.patchbay.client.internal.link.Settings;
import dev.patchbay.client.internal.link.Values;
import dev.patchbay.internal.wire.Json;
import java.io.ByteArrayOutputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Sends JSON over POST, and reads a response of bounded size. */
final class Posts {
    private Posts() {}

    /**
     * Gives the JSON of a successful response, which is null for an empty one. Cancelling hangs up.
     *
     * @param token is awaited before anything is sent
     */
    static CompletableFuture<Json> post(
            Settings settings, Address address, CompletableFuture<@Nullable String> token, Json body) {
        String text = body.toString();
        settings.checkSize(text.getBytes(UTF_8).length, 0);
        CompletableFuture<Json> result = new CompletableFuture<>();
        token.thenCompose(given -> {
                    HttpRequest request = address.token(given)
                            .request()
                            .header("Content-Type", "application/json")
                            .POST(HttpRequest.BodyPublishers.ofString(text))
                            .build();
                    return result.isDone() ? result : exchange(settings, request, result);
                })
                .whenComplete((json, thrown) -> {
                    if (thrown == null) {
                        result.complete(json);
                    } else {
                        result.completeExceptionally(
                                Failures.typed(thrown, ClientException.Kind.DISCONNECTED, "cannot post to " + address));
                    }
                });
        return result;
    }

    /** The refusal that an HTTP status stands for, in the server's words if the body has any. */
    static ClientException refusal(Settings settings, int status, byte[] body) {
        Json json = requireNonNullElse(Values.parseOrNull(body), Json.NULL);
        Json error = requireNonNullElse(json.field("error"), json);
        Json message = requireNonNullElse(error.field("message"), Json.of("the server answered with status " + status));
        Json parameters = requireNonNullElse(error.field("parameters"), Values.at(error, "data"));
        return settings.values().refusal(status, message, parameters);
    }

    /** Gathers a body, and fails if it outgrows the limit. */
    static HttpResponse.BodySubscriber<byte[]> boundedBody(Settings settings) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        Chunks chunks = new Chunks(Runnable::run, chunk -> {
            if (chunk.length > settings.bufferBytes - body.size()) {
                throw settings.overflow();
            }
            body.writeBytes(chunk);
        });
        return HttpResponse.BodySubscribers.mapping(chunks, ended -> body.toByteArray());
    }

    private static CompletableFuture<Json> exchange(
            Settings settings, HttpRequest request, CompletableFuture<Json> wanted) {
        CompletableFuture<HttpResponse<byte[]>> exchange =
                settings.http().sendAsync(request, head -> boundedBody(settings));
        wanted.whenComplete((json, thrown) -> exchange.cancel(true));
        return exchange.thenApply(response -> read(settings, response));
    }

    private static Json read(Settings settings, HttpResponse<byte[]> response) {
        if (response.statusCode() / 100 != 2) {
            throw refusal(settings, response.statusCode(), response.body());
        }
        Json json = response.body().length == 0 ? Json.NULL : Values.parseOrNull(response.body());
        if (json == null) {
            throw new ClientException(ClientException.Kind.PROTOCOL, "the server's response is not JSON");
        }
        return json;
    }
}
