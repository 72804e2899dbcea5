package dev.patchbay.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;

/** HTTP requests to one local port. Headers are given as {@code "Name: value"}. */
public record Http(int port) {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** A response. */
    public record Reply(HttpResponse<byte[]> response) {
        public int status() {
            return response.statusCode();
        }

        public String text() {
            return new String(response.body(), UTF_8);
        }

        public String header(String name) {
            return response.headers().firstValue(name).orElse(null);
        }

        /** The status and the body, with {@link Quotes}. */
        public String summary() {
            return status() + " " + Quotes.fromJson(text());
        }
    }

    public Reply get(String target, String... headers) {
        return send("GET", target, "", headers);
    }

    public Reply post(String target, String body, String... headers) {
        return send("POST", target, Quotes.toJson(body), headers);
    }

    public Reply send(String method, String target, String body, String... headers) {
        return Wait.result(begin(method, target, body.getBytes(UTF_8), headers));
    }

    public CompletableFuture<Reply> begin(String method, String target, byte[] body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + target))
                .method(
                        method,
                        body.length == 0
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofByteArray(body));
        for (String header : headers) {
            request.headers(header.split(": ", 2));
        }
        return CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
                .thenApply(Reply::new);
    }
}
