package dev.patchbay.client.internal;

import dev.patchbay.client.Connection;
import dev.patchbay.client.internal.link.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Connections by name. One that has been closed is forgotten. Thread-safe. */
public final class Registry {
    private final Map<String, LiveConnection> connections = new LinkedHashMap<>();

    public synchronized Connection open(String name, Supplier<Settings> settings) {
        connections.values().removeIf(LiveConnection::isClosed);
        return connections.computeIfAbsent(name, absent -> LiveConnection.open(settings.get()));
    }

    public synchronized Connection get(String name) {
        connections.values().removeIf(LiveConnection::isClosed);
        Connection connection = connections.get(name);
        if (connection == null) {
            throw new IllegalArgumentException(
                    "no connection has the label '" + name + "'; there are " + connections.keySet());
        }
        return connection;
    }

    public void close() {
        // Outside the lock, because closing waits for listeners that may be asking for a connection.
        all().forEach(Connection::close);
    }

    private synchronized List<Connection> all() {
        return List.copyOf(connections.values());
    }
}
