package dev.patchbay.client.support;

import dev.patchbay.AppConfig;
import dev.patchbay.Namespace;
import dev.patchbay.Patchbay;
import dev.patchbay.client.Connection;
import dev.patchbay.client.ConnectionConfig;
import dev.patchbay.client.Dialect;
import dev.patchbay.client.Status;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A real server for each test, with a cable in front of it. It closes whatever it has opened. */
public final class Rig implements AfterEachCallback {
    public final App app = new App();

    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private volatile Patchbay server;
    private Cable cable;

    /** Starts the server with more settings. Without this it starts at first use. */
    public void start(Consumer<AppConfig> more) {
        startServer(more);
        cable = closeLater(new Cable(() -> server.port()));
    }

    /** Puts a server that remembers nothing behind the same cable. */
    public void restart() {
        server.close();
        startServer(config -> {});
    }

    public Cable cable() {
        if (server == null) {
            start(config -> {});
        }
        return cable;
    }

    public Namespace namespace(String name) {
        cable();
        return server.namespace(name);
    }

    /** The topics that each client of a namespace is in. */
    public List<Set<String>> rooms(String namespace) {
        return Wait.result(namespace(namespace).clients()).clients().stream()
                .map(client -> client.rooms())
                .toList();
    }

    public Connection prepare(Dialect dialect, String namespace, Consumer<ConnectionConfig> more) {
        return prepare(cable().url() + namespace, config -> more.accept(config.dialect(dialect)));
    }

    /** A connection that has not been asked to connect yet, and is quick to reconnect. */
    public Connection prepare(String url, Consumer<ConnectionConfig> more) {
        Connection connection = Connection.open(url, config -> {
            config.connectManually().reconnectDelay(Duration.ofMillis(5), Duration.ofMillis(20));
            more.accept(config);
        });
        // Keeps the failures that tests cause out of the log.
        connection.onError(failure -> {});
        return closeLater(connection);
    }

    public Connection connect(Dialect dialect, String namespace, Consumer<ConnectionConfig> more) {
        Connection connection = prepare(dialect, namespace, more);
        Wait.result(connection.connect());
        return connection;
    }

    public Connection connect(Dialect dialect) {
        return connect(dialect, "/", config -> {});
    }

    /** Takes the network away, and returns when the connection has noticed. */
    public void goOffline(Connection connection) {
        cable.unplug();
        Wait.untilEqual(connection::status, Status.RECONNECTING);
    }

    public void goOnline(Connection connection) {
        cable.plugIn();
        Wait.untilEqual(connection::status, Status.CONNECTED);
    }

    public <T extends AutoCloseable> T closeLater(T resource) {
        opened.push(resource);
        return resource;
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
    }

    private void startServer(Consumer<AppConfig> more) {
        Patchbay created = Patchbay.create(config -> {
            config.port(0).eventLoops(1).shutdownTimeout(Duration.ZERO);
            app.declare(config);
            more.accept(config);
        });
        server = created.start();
        opened.addLast(created);
    }
}
