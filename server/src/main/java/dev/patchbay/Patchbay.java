package dev.patchbay;

import dev.patchbay.internal.Server;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/**
 * A realtime server. Thread-safe.
 *
 * <pre>{@code
 * Patchbay.create(app -> {
 *     app.port(8080);
 *     app.namespace("/", root -> root.reply("greet", String.class, (call, name) -> "Hello, " + name));
 * }).start();
 * }</pre>
 */
public interface Patchbay extends AutoCloseable {
    /**
     * Describes a server, which does nothing until {@link #start()}.
     *
     * @throws IllegalArgumentException if a setting is wrong; the message says how to mend it
     */
    static Patchbay create(Consumer<AppConfig> configure) {
        return new Server(Server.declare(configure));
    }

    /**
     * Begins to listen, and keeps the JVM alive until {@link #close()}. A server starts once.
     *
     * @throws java.io.UncheckedIOException if the port is taken or a certificate cannot be read
     */
    Patchbay start();

    /** The port that the started server listens on, which is how to learn the one chosen for port 0. */
    int port();

    /** Whether a load balancer should send clients here: the server runs, is not closing, and reaches its cluster. */
    boolean isReady();

    /**
     * A namespace of the started server, to emit to from outside a handler.
     *
     * @throws IllegalArgumentException if no declared namespace has or matches this name
     */
    Namespace namespace(String name);

    /**
     * Disconnects a user's clients from every namespace on every node, and ends the user's sessions. Whether the user
     * can connect again is up to your authenticator.
     *
     * <p>Once the stage completes, no call that the user sent before begins, the user's tasks are cancelled, and no
     * admission, ticket or session from before lets the user in. Handlers that are running go on to their end. The stage
     * fails with code 503 if a node or Redis has not confirmed that, in which case this node has still done its part.
     */
    CompletionStage<Void> disconnectUser(String userId);

    /** Lets running calls finish, closes every connection so that its client will reconnect, and frees the port. */
    @Override
    void close();
}
