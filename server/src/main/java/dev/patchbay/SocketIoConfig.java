package dev.patchbay;

/** How Socket.IO is served. The default path is {@code /socket.io/}. */
public interface SocketIoConfig extends DialectConfig {
    /**
     * Gives Socket.IO 2 clients on long polling the id that they report as {@code socket.id}. That id is also the key
     * to their connection, so whoever learns it can act as them. By default the server knows them by another one.
     */
    void exposeV2SessionIds();

    /** The events that subscribe and unsubscribe. The defaults are {@code wsem:register} and {@code wsem:unregister}. */
    void subscribeEvents(String subscribe, String unsubscribe);

    /** Where the script with wsem's browser API is served. The default is {@code /wsem.js}. */
    void wsemScript(String path);
}
