package dev.patchbay;

import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import tools.jackson.databind.json.JsonMapper;

/** The settings of a server. They can be changed only inside {@link Patchbay#create}. */
public interface AppConfig {
    /** The address to listen on. The default is 127.0.0.1; use 0.0.0.0 to be reached from other machines. */
    AppConfig host(String host);

    /** The port to listen on, or 0 for any free one. The default is 8080. */
    AppConfig port(int port);

    /** Serves HTTPS and WSS only, from a PEM certificate chain and its PKCS #8 key. */
    AppConfig tls(Path certificateChain, Path privateKey);

    /** Serves HTTPS and WSS only, with a context of your own, such as one made from a key store. */
    AppConfig tls(javax.net.ssl.SSLContext context);

    /**
     * Lets pages from these origins, such as {@code https://app.example.com}, connect and send credentials. The
     * server's own origin, and clients that send none, are always let in. {@code "*"} lets in every origin, without
     * cookies on HTTP requests; browsers always send cookies with a WebSocket.
     */
    AppConfig allowOrigins(String... origins);

    /**
     * Believes {@code X-Forwarded-For}, {@code X-Forwarded-Proto} and {@code X-Forwarded-Host} from these addresses or
     * blocks, such as {@code 10.0.0.0/8}. By default they are believed from nobody.
     */
    AppConfig trustProxies(String... addresses);

    /** Offers permessage-deflate to WebSocket clients. It saves bandwidth on messages of 256 bytes or more, and costs CPU. */
    AppConfig compress();

    /** Answers {@code <path>/live} with 200, and {@code <path>/ready} with 200 or 503 as {@link Patchbay#isReady} says. */
    AppConfig health(String path);

    /** Keeps the server's meters in your Micrometer registry. */
    AppConfig metrics(MeterRegistry registry);

    /** Serves the meters for Prometheus. It needs {@code io.micrometer:micrometer-registry-prometheus}. */
    AppConfig prometheus(String path);

    /** Serves the namespace {@code /admin}, which {@code @socket.io/admin-ui} logs in to. An admin can see and do all. */
    AppConfig adminUi(String username, String password);

    /** Declares a namespace by name, such as {@code /chat}, or by pattern, such as {@code /team/{id}}. */
    AppConfig namespace(String name, Consumer<NamespaceConfig> configure);

    /** Answers GET and HEAD requests for a path, which may hold parameters, as {@code /users/{id}} does. */
    default AppConfig get(String path, Route route) {
        return route("GET", path, route);
    }

    /** Answers POST requests for a path. */
    default AppConfig post(String path, Route route) {
        return route("POST", path, route);
    }

    /** Answers requests of any one method for a path. */
    AppConfig route(String method, String path, Route route);

    /** Serves a folder's files under a URL path, and {@code index.html} for a folder. Hidden files are left out. */
    AppConfig staticFiles(String path, Path folder);

    /** Serves the files of a folder on the class path, such as {@code "web"}, under a URL path. */
    AppConfig staticResources(String path, String folder);

    /**
     * Says what callers are told when a handler, hook or route throws this type. The mapper for the nearest class wins.
     * An exception with no mapper is logged in full, and the caller gets only an id to find it by.
     */
    <E extends Exception> AppConfig mapException(Class<E> type, Function<E, Refusal> mapper);

    /** Makes this server a node of a cluster, such as {@code Redis.at("redis://localhost")}. */
    AppConfig cluster(Cluster cluster);

    /** Binds payloads with your own mapper. The default one converts nothing: {@code "5"} is not an integer. */
    AppConfig json(JsonMapper mapper);

    /** How often a connection is checked, and how long it has to answer. The defaults are 25 and 20 seconds. */
    AppConfig heartbeat(Duration interval, Duration timeout);

    /** How long {@link Patchbay#close} waits for running calls and tasks. The default is 10 seconds. */
    AppConfig shutdownTimeout(Duration timeout);

    /** The number of event loops. The default is one for each processor. */
    AppConfig eventLoops(int count);

    /**
     * How many handlers, and how many tasks, may run at once. One connection gets a sixteenth of each. The defaults are 200
     * and 1,000, and with the virtual threads of Java 21 no limit and 100,000.
     */
    AppConfig workers(int handlers, int tasks);

    /**
     * Runs handlers, hooks, routes and tasks on your executor, as many at once as {@link #workers} says. They may block. The
     * server does not shut it down.
     */
    AppConfig executor(Executor executor);

    /**
     * Sets what happens once the server has stopped by itself, because it could not go on. By default the JVM exits with
     * status 1, so that whatever runs the process starts another.
     */
    AppConfig onFailure(Consumer<Throwable> listener);

    /** Changes the bounds on what a client may send and hold. */
    AppConfig limits(Consumer<Limits> configure);

    /** Changes how Socket.IO is served. */
    AppConfig socketIo(Consumer<SocketIoConfig> configure);

    /** Changes how vue-sock-rpc's protocol is served. */
    AppConfig sockRpc(Consumer<SockRpcConfig> configure);

    /** Changes how JSON events on a plain WebSocket are served. */
    AppConfig jsonEvents(Consumer<JsonEventsConfig> configure);

    /** Changes how JSON-RPC is served. The default path is {@code /rpc}. */
    AppConfig jsonRpc(Consumer<DialectConfig> configure);

    /** Changes how Server-Sent Events are served. */
    AppConfig sse(Consumer<SseConfig> configure);
}
