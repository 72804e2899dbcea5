package dev.patchbay.client.internal.link;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.ConnectionConfig;
import dev.patchbay.client.Dialect;
import dev.patchbay.internal.wire.JsonBinder;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** What the application set. It does not change once {@link #from} has returned. */
public final class Settings implements ConnectionConfig {
    private static final int DEFAULT_MESSAGE_BYTES = 1_000_000;

    /** Shared, and made only for a connection that brings none of its own. */
    private static final class Defaults {
        static final HttpClient HTTP =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        static final Values VALUES = new Values(JsonBinder.strictMapper());
    }

    public final String namespace;
    public final Map<String, Object> auth = new LinkedHashMap<>();
    public Dialect dialect = Dialect.SOCKET_IO;
    public String callPath = "/rpc";
    public boolean connectsManually;
    public Callable<@Nullable String> tokenProvider = () -> null;
    public List<String> subprotocols = List.of();
    public Duration callTimeout = Duration.ofSeconds(30);
    public Duration connectTimeout = Duration.ofSeconds(20);
    public Duration heartbeat = Duration.ofSeconds(25);
    public Duration firstDelay = Duration.ofMillis(500);
    public Duration longestDelay = Duration.ofSeconds(10);
    public int reconnectAttempts = Integer.MAX_VALUE;
    public int offlineQueue = 1000;
    public int bufferBytes = 16 << 20;
    public String subscribeEvent = "wsem:register";
    public String unsubscribeEvent = "wsem:unregister";
    public String nameKey = "identifier";
    public boolean startsSession;
    public boolean isForeign;

    private final URI url;
    private final Consumer<ConnectionConfig> configure;
    private final List<Map.Entry<String, String>> headers = new ArrayList<>();
    private final List<Map.Entry<String, String>> query = new ArrayList<>();
    private @Nullable String path;
    private @Nullable HttpClient httpClient;
    private @Nullable Values values;
    private int messageBytes;
    private boolean isSealed;

    private Settings(URI url, String namespace, Consumer<ConnectionConfig> configure) {
        this.url = url;
        this.namespace = namespace;
        this.configure = configure;
    }

    public static Settings from(String url, Consumer<ConnectionConfig> configure) {
        URI parsed = URI.create(url);
        require(
                parsed.getHost() != null && String.valueOf(parsed.getScheme()).matches("(http|ws)s?"),
                "'" + url + "' is not a server's URL: write it like http://127.0.0.1:8080/chat");
        require(parsed.getUserInfo() == null, "a URL cannot carry credentials: use token() or header()");
        return new Settings(parsed, parsed.getPath().isEmpty() ? "/" : parsed.getPath(), configure).configured();
    }

    public Settings forNamespace(String name) {
        return new Settings(url, name, configure).configured();
    }

    private Settings configured() {
        require(namespace.matches("/[^,?]*"), "'" + namespace + "' is not a namespace: write it like /chat");
        configure.accept(this);
        isSealed = true;
        require(!startsSession || dialect == Dialect.SOCK_RPC, "startSession() needs the dialect SOCK_RPC");
        require(auth.isEmpty() || dialect == Dialect.SOCKET_IO, "auth() needs the dialect SOCKET_IO: use query()");
        return this;
    }

    @Override
    public ConnectionConfig dialect(Dialect dialect) {
        return change(() -> this.dialect = requireNonNull(dialect));
    }

    @Override
    public ConnectionConfig path(String path) {
        return change(() -> this.path = checkedPath(path));
    }

    @Override
    public ConnectionConfig callPath(String path) {
        return change(() -> callPath = checkedPath(path));
    }

    @Override
    public ConnectionConfig connectManually() {
        return change(() -> connectsManually = true);
    }

    @Override
    public ConnectionConfig token(Callable<@Nullable String> provider) {
        return change(() -> tokenProvider = requireNonNull(provider));
    }

    @Override
    public ConnectionConfig auth(String name, Object value) {
        return change(() -> auth.put(name, value));
    }

    @Override
    public ConnectionConfig header(String name, String value) {
        // Throws now what every attempt would throw later.
        HttpRequest.newBuilder().header(name, value);
        return change(() -> headers.add(Map.entry(name, value)));
    }

    @Override
    public ConnectionConfig query(String name, String value) {
        return change(() -> query.add(Map.entry(name, value)));
    }

    @Override
    public ConnectionConfig subprotocols(String... names) {
        return change(() -> subprotocols = List.of(names));
    }

    @Override
    public ConnectionConfig httpClient(HttpClient client) {
        return change(() -> httpClient = requireNonNull(client));
    }

    @Override
    public ConnectionConfig json(JsonMapper mapper) {
        return change(() -> values = new Values(mapper));
    }

    @Override
    public ConnectionConfig callTimeout(Duration timeout) {
        return change(() -> callTimeout = positive("callTimeout", timeout));
    }

    @Override
    public ConnectionConfig connectTimeout(Duration timeout) {
        return change(() -> connectTimeout = positive("connectTimeout", timeout));
    }

    @Override
    public ConnectionConfig heartbeat(Duration interval) {
        return change(() -> heartbeat = positive("heartbeat", interval));
    }

    @Override
    public ConnectionConfig reconnectDelay(Duration first, Duration longest) {
        require(first.compareTo(longest) <= 0, "the first reconnectDelay cannot be above the longest");
        return change(() -> {
            firstDelay = positive("reconnectDelay", first);
            longestDelay = longest;
        });
    }

    @Override
    public ConnectionConfig reconnectAttempts(int count) {
        require(count >= 0, "reconnectAttempts cannot be negative");
        return change(() -> reconnectAttempts = count);
    }

    @Override
    public ConnectionConfig offlineQueue(int messages) {
        require(messages >= 0, "offlineQueue cannot be negative");
        return change(() -> offlineQueue = messages);
    }

    @Override
    public ConnectionConfig messageBytes(int bytes) {
        require(bytes > 0, "messageBytes must be 1 or more");
        return change(() -> messageBytes = bytes);
    }

    @Override
    public ConnectionConfig bufferBytes(int bytes) {
        require(bytes > 0, "bufferBytes must be 1 or more");
        return change(() -> bufferBytes = bytes);
    }

    @Override
    public ConnectionConfig subscribeEvents(String subscribe, String unsubscribe) {
        return change(() -> {
            subscribeEvent = requireNonNull(subscribe);
            unsubscribeEvent = requireNonNull(unsubscribe);
        });
    }

    @Override
    public ConnectionConfig nameKey(String key) {
        return change(() -> nameKey = requireNonNull(key));
    }

    @Override
    public ConnectionConfig startSession() {
        return change(() -> startsSession = true);
    }

    @Override
    public ConnectionConfig foreignServer() {
        return change(() -> isForeign = true);
    }

    public HttpClient http() {
        return httpClient == null ? Defaults.HTTP : httpClient;
    }

    public Values values() {
        return values == null ? Defaults.VALUES : values;
    }

    public String pathOr(String dialectsDefault) {
        return requireNonNullElse(path, dialectsDefault);
    }

    /** A request to a path of the server, with the application's headers and query. */
    public Address address(String path) {
        return new Address(url, path, headers, query);
    }

    /**
     * Refuses a message that the server would close the connection for.
     *
     * @param announced the limit that the server has told, or 0
     */
    public void checkSize(long bytes, long announced) {
        long own = messageBytes > 0 ? messageBytes : announced > 0 ? announced : DEFAULT_MESSAGE_BYTES;
        long limit = announced > 0 ? Math.min(own, announced) : own;
        if (bytes > limit) {
            throw new ClientException(
                    ClientException.Kind.TOO_LARGE,
                    "a message of " + bytes + " bytes was not sent, because messageBytes is " + limit);
        }
    }

    /** The failure for an incoming message over the limit. */
    public ClientException overflow() {
        return new ClientException(
                ClientException.Kind.TOO_LARGE, "the server sent a message over bufferBytes, which is " + bufferBytes);
    }

    public static Duration positive(String what, Duration time) {
        require(time.compareTo(Duration.ofMillis(1)) >= 0, what + " must be 1 ms or more");
        return time;
    }

    private static String checkedPath(String path) {
        require(
                path.startsWith("/") && path.equals(URI.create(path).getRawPath()),
                "'" + path + "' is not a path: begin with a slash, and leave the query to query()");
        return path;
    }

    private ConnectionConfig change(Runnable change) {
        if (isSealed) {
            throw new IllegalStateException("settings can be changed only inside Connection.open()");
        }
        change.run();
        return this;
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
