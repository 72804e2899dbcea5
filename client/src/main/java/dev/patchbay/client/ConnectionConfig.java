package dev.patchbay.client;

import java.net.http.HttpClient;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** The settings of a connection. They can be changed only inside {@link Connection#open}. */
public interface ConnectionConfig {
    /** The wire protocol. The default is Socket.IO. */
    ConnectionConfig dialect(Dialect dialect);

    /** The URL path that the dialect is served on, if it is not the default one. */
    ConnectionConfig path(String path);

    /** Where SSE posts its calls. The default is {@code /rpc}. */
    ConnectionConfig callPath(String path);

    /** Waits for {@link Connection#connect}, so that listeners can be in place before the first event. */
    ConnectionConfig connectManually();

    /** Gives the token, or null for none. It is asked before every attempt and every POST, and may block. */
    ConnectionConfig token(Callable<@Nullable String> provider);

    /** Adds a member to Socket.IO's {@code auth} object. */
    ConnectionConfig auth(String name, Object value);

    /** Adds a header, such as a cookie, to every request. */
    ConnectionConfig header(String name, String value);

    /** Adds a query parameter to every request. */
    ConnectionConfig query(String name, String value);

    /** The WebSocket subprotocols to offer, the preferred one first. */
    ConnectionConfig subprotocols(String... names);

    /** Connects through your own client, with its TLS context, proxy and cookie handler. */
    ConnectionConfig httpClient(HttpClient client);

    /** Binds payloads with your own mapper. The default one converts nothing: {@code "5"} is not an integer. */
    ConnectionConfig json(JsonMapper mapper);

    /** How long a call waits for its reply. The default is 30 seconds. */
    ConnectionConfig callTimeout(Duration timeout);

    /** How long one attempt to connect may take. The default is 20 seconds. */
    ConnectionConfig connectTimeout(Duration timeout);

    /** A link that is silent for this long is pinged, and dropped if it stays so as long again. The default is 25 s. */
    ConnectionConfig heartbeat(Duration interval);

    /**
     * The wait before reconnecting, which doubles from the first to the longest. A random part of up to half is taken
     * off, so that clients do not return together. The defaults are half a second and 10 seconds.
     */
    ConnectionConfig reconnectDelay(Duration first, Duration longest);

    /** How many attempts in a row to make before giving up. With 0 there is none. By default there is no limit. */
    ConnectionConfig reconnectAttempts(int count);

    /** How many messages may wait for a link. With 0 they fail at once. The default is 1,000. */
    ConnectionConfig offlineQueue(int messages);

    /** The largest message to send. The default is the limit that a Socket.IO server announces, or else 1,000,000. */
    ConnectionConfig messageBytes(int bytes);

    /** The bytes of all unsent and unanswered messages, and also of one incoming message. The default is 16 MiB. */
    ConnectionConfig bufferBytes(int bytes);

    /** On Socket.IO: the events that join and leave a topic, if the server has changed them from wsem's. */
    ConnectionConfig subscribeEvents(String subscribe, String unsubscribe);

    /** On JSON events: the key that holds an event's name. The default is {@code identifier}. */
    ConnectionConfig nameKey(String key);

    /**
     * On sock-rpc: starts a session before the connection counts as open, and a new one if that has expired. The token
     * then goes with the request for a ticket, and not with the socket.
     */
    ConnectionConfig startSession();

    /**
     * Says that the server is not Patchbay: no greeting is awaited, and on JSON events a reply is the next frame with
     * the call's name. Socket.IO and SSE work without it.
     */
    ConnectionConfig foreignServer();
}
