package dev.patchbay;

/** How JSON events on a plain WebSocket are served. The default path is {@code /ws}. */
public interface JsonEventsConfig extends DialectConfig {
    /** The key that holds an event's name. The default is {@code identifier}, which incoming frames may always use. */
    void nameKey(String key);

    /** The subprotocols to choose from, the preferred one first. By default the client's first is taken. */
    void subprotocols(String... names);
}
