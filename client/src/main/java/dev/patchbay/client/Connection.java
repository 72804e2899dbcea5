package dev.patchbay.client;

import dev.patchbay.client.internal.LiveConnection;
import dev.patchbay.client.internal.link.Settings;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A link to one namespace of a server, which mends itself. Thread-safe.
 *
 * <pre>{@code
 * try (Connection connection = Connection.open("http://127.0.0.1:8080")) {
 *     String greeting = connection.call("greet", String.class, "Ada").join();
 * }
 * }</pre>
 *
 * <p>Listeners run and replies complete on the connection's own thread, in the order that the server sent them. While
 * a listener runs nothing more is read, so it cannot wait for a reply: chain on the future instead.
 */
public interface Connection extends Scope {
    /** Begins to connect over Socket.IO, with the default settings. */
    static Connection open(String url) {
        return open(url, config -> {});
    }

    /**
     * Begins to connect, unless the settings say {@link ConnectionConfig#connectManually}. Calls can be made at once.
     *
     * @param url the server, with the namespace as its path, such as {@code https://example.com/chat}
     * @throws IllegalArgumentException if the URL or a setting is wrong
     */
    static Connection open(String url, Consumer<ConnectionConfig> configure) {
        return LiveConnection.open(Settings.from(url, configure));
    }

    /**
     * Connects now, unless that is done or under way.
     *
     * @return completes when the connection is open; fails if it closes first, or when a call would have timed out
     */
    CompletableFuture<Void> connect();

    /** Ends the link and fails unfinished calls. Listeners and subscriptions stay for a later {@link #connect}. */
    CompletableFuture<Void> disconnect();

    /** Where the connection is now. */
    Status status();

    /** The id that the server knows this client by, or null if it is not connected or the dialect does not tell. */
    @Nullable
    String id();

    /**
     * The connection to another namespace of the server, with the same settings and a link of its own. It is made at
     * first use, for which the settings' lambda runs again, and is closed with this one.
     */
    Connection namespace(String name);

    /**
     * What only sock-rpc can carry.
     *
     * @throws IllegalStateException on another dialect
     */
    SockRpc sockRpc();

    /** Disconnects for good. It waits up to two seconds for what was sent before to leave. */
    @Override
    void close();
}
