package dev.patchbay.client;

import dev.patchbay.client.internal.Registry;
import dev.patchbay.client.internal.link.Settings;
import java.util.function.Consumer;

/** Connections that are kept by label, so that they outlive the code that first asked for them. Thread-safe. */
public final class Connections implements AutoCloseable {
    private final Registry registry = new Registry();

    /** The connection with this label. The URL and settings are used only if there is none, or it was closed. */
    public Connection open(String label, String url, Consumer<ConnectionConfig> configure) {
        return registry.open(label, () -> Settings.from(url, configure));
    }

    /**
     * The connection with this label.
     *
     * @throws IllegalArgumentException if there is none
     */
    public Connection get(String label) {
        return registry.get(label);
    }

    /** Closes every connection. */
    @Override
    public void close() {
        registry.close();
    }
}
