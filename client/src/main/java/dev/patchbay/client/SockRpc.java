package dev.patchbay.client;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The sessions and HTTP messages of sock-rpc. For byte streams see {@link Call#upload} and {@link Call#download}. */
public interface SockRpc {
    /**
     * Fetches a ticket with the connection's token and headers, and starts a session with it. The session is taken up
     * again after a reconnect.
     */
    CompletableFuture<Void> startSession();

    /** Ends the session. Subscriptions are then asked for again, as whoever the client is without it. */
    CompletableFuture<Void> endSession();

    /** Sends an HTTP request to one of the server's routes, through the socket. Any status but 2xx is a refusal. */
    CompletableFuture<HttpReply> http(String method, String path, Map<String, String> headers, @Nullable Object body);

    /** The same, with its HTTP requests going to an upstream service that the server knows by this name. */
    SockRpc module(String name);

    /**
     * The answer to an HTTP request.
     *
     * @param headers found whatever the case of their names
     * @param body JSON, text or base64, by its content type
     */
    record HttpReply(int status, Map<String, String> headers, Payload body) {}
}
