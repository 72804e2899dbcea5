package dev.patchbay.internal.config;

import static java.util.Objects.requireNonNull;

import dev.patchbay.AppConfig;
import dev.patchbay.Cluster;
import dev.patchbay.DialectConfig;
import dev.patchbay.JsonEventsConfig;
import dev.patchbay.Limits;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Refusal;
import dev.patchbay.Route;
import dev.patchbay.SockRpcConfig;
import dev.patchbay.SocketIoConfig;
import dev.patchbay.SseConfig;
import dev.patchbay.internal.config.dialects.DialectSettings;
import dev.patchbay.internal.config.dialects.JsonEventsSettings;
import dev.patchbay.internal.config.dialects.SockRpcSettings;
import dev.patchbay.internal.config.dialects.SocketIoSettings;
import dev.patchbay.internal.config.dialects.SseSettings;
import dev.patchbay.internal.config.handlers.Emitters;
import dev.patchbay.internal.config.http.AddressRange;
import dev.patchbay.internal.config.http.HealthRoute;
import dev.patchbay.internal.config.http.HttpSettings;
import dev.patchbay.internal.config.support.NamePattern;
import dev.patchbay.internal.config.support.OptionalLibrary;
import dev.patchbay.internal.config.support.PatternTable;
import dev.patchbay.internal.config.support.Seal;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Workers;
import dev.patchbay.internal.wire.JsonBinder;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** Everything that the application declared. */
public final class AppSettings implements AppConfig {
    /** A certificate chain and its key. */
    public record PemFiles(Path certificateChain, Path privateKey) {}

    private final Seal seal = new Seal();
    private final PatternTable<NamespaceSettings> namespaces = new PatternTable<>();
    private final Map<Class<?>, Function<Throwable, Refusal>> exceptionMappers = new HashMap<>();
    private final LimitSettings limits = new LimitSettings(seal::checkOpen);
    private final HttpSettings http = new HttpSettings();
    private final SocketIoSettings socketIo = new SocketIoSettings(seal);
    private final SockRpcSettings sockRpc = new SockRpcSettings(seal);
    private final JsonEventsSettings jsonEvents = new JsonEventsSettings(seal);
    private final DialectSettings jsonRpc = new DialectSettings(seal, "/rpc");
    private final SseSettings sse = new SseSettings(seal);
    private final Map<Class<?>, Emitters> emitters = new HashMap<>();
    private String host = "127.0.0.1";
    private int port = 8080;
    private @Nullable PemFiles pemFiles;
    private @Nullable SSLContext sslContext;
    private @Nullable JsonMapper mapper;
    private @Nullable Cluster cluster;
    private @Nullable MeterRegistry meterRegistry;
    private @Nullable String prometheusPath;
    private @Nullable AdminSettings admin;
    private Workers.Sizes workers = Workers.Sizes.DEFAULT;
    private @Nullable Consumer<Throwable> failureListener;
    private boolean compresses;
    private long heartbeatMillis = 25_000;
    private long heartbeatTimeoutMillis = 20_000;
    private Duration shutdownTimeout = Duration.ofSeconds(10);
    private int eventLoops = Runtime.getRuntime().availableProcessors();

    private AppSettings() {}

    /** {@code features} adds to each namespace the handlers that its declarations call for. */
    public static AppSettings from(Consumer<AppConfig> configure, Consumer<NamespaceSettings> features) {
        AppSettings settings = new AppSettings();
        configure.accept(settings);
        settings.namespaces.all().values().forEach(features);
        settings.seal.close();
        settings.sockRpc.check(settings.namespaces, settings.http.routes());
        return settings;
    }

    @Override
    public AppConfig host(String host) {
        return change(() -> this.host = requireNonNull(host));
    }

    @Override
    public AppConfig port(int port) {
        require(port >= 0 && port <= 0xffff, "a port must be from 0 to 65535, not " + port);
        return change(() -> this.port = port);
    }

    @Override
    public AppConfig tls(Path certificateChain, Path privateKey) {
        requireNoTls();
        return change(() -> pemFiles = new PemFiles(certificateChain, privateKey));
    }

    @Override
    public AppConfig tls(SSLContext context) {
        requireNoTls();
        return change(() -> sslContext = requireNonNull(context));
    }

    @Override
    public AppConfig allowOrigins(String... origins) {
        return change(() -> List.of(origins).forEach(http::addOrigin));
    }

    @Override
    public AppConfig trustProxies(String... addresses) {
        return change(() -> Stream.of(addresses).map(AddressRange::parse).forEach(http.trustedProxies()::add));
    }

    @Override
    public AppConfig compress() {
        return change(() -> compresses = true);
    }

    @Override
    public AppConfig health(String path) {
        String base = path.replaceFirst("/$", "");
        get(base + "/live", HealthRoute.LIVE);
        return get(base + "/ready", HealthRoute.READY);
    }

    @Override
    public AppConfig metrics(MeterRegistry registry) {
        seal.checkOpen();
        meterRegistry = registry;
        return this;
    }

    @Override
    public AppConfig prometheus(String path) {
        OptionalLibrary.PROMETHEUS.require();
        return change(() -> prometheusPath = path);
    }

    @Override
    public AppConfig adminUi(String username, String password) {
        AdminSettings login = new AdminSettings(username, password);
        namespace(AdminSettings.NAMESPACE, login::declare);
        return change(() -> admin = login);
    }

    @Override
    public AppConfig namespace(String name, Consumer<NamespaceConfig> configure) {
        NamePattern pattern = NamePattern.path("a namespace's name", name);
        require(!name.contains(",") && !name.contains("?"), "Socket.IO cannot reach '" + name + "': remove , and ?");
        NamespaceSettings namespace = new NamespaceSettings(seal, name, emitters);
        return change(() -> {
            namespaces.add("the namespace", pattern, namespace);
            configure.accept(namespace);
        });
    }

    @Override
    public AppConfig route(String method, String path, Route route) {
        return change(() -> http.addRoute(method, path, route));
    }

    @Override
    public AppConfig staticFiles(String path, Path folder) {
        return change(() -> http.addFolder(path, folder));
    }

    @Override
    public AppConfig staticResources(String path, String folder) {
        return change(() -> http.addResources(path, folder));
    }

    @Override
    public <E extends Exception> AppConfig mapException(Class<E> type, Function<E, Refusal> mapper) {
        require(!exceptionMappers.containsKey(type), type.getName() + " is mapped twice: merge the two");
        return change(() -> exceptionMappers.put(type, thrown -> mapper.apply(type.cast(thrown))));
    }

    @Override
    public AppConfig cluster(Cluster cluster) {
        return change(() -> this.cluster = requireNonNull(cluster));
    }

    @Override
    public AppConfig json(JsonMapper mapper) {
        return change(() -> this.mapper = requireNonNull(mapper));
    }

    @Override
    public AppConfig heartbeat(Duration interval, Duration timeout) {
        require(interval.toMillis() > 0 && timeout.toMillis() > 0, "both heartbeat times must be 1 ms or more");
        return change(() -> {
            heartbeatMillis = interval.toMillis();
            heartbeatTimeoutMillis = timeout.toMillis();
        });
    }

    @Override
    public AppConfig shutdownTimeout(Duration timeout) {
        require(!timeout.isNegative(), "shutdownTimeout cannot be negative");
        return change(() -> shutdownTimeout = timeout);
    }

    @Override
    public AppConfig eventLoops(int count) {
        require(count > 0, "there must be at least one event loop, not " + count);
        return change(() -> eventLoops = count);
    }

    @Override
    public AppConfig workers(int handlers, int tasks) {
        require(handlers > 0 && tasks > 0, "there must be at least one worker for handlers and one for tasks");
        return change(() -> workers = new Workers.Sizes(handlers, tasks, workers.executor()));
    }

    @Override
    public AppConfig executor(Executor executor) {
        return change(() -> workers = new Workers.Sizes(workers.handlers(), workers.tasks(), requireNonNull(executor)));
    }

    @Override
    public AppConfig onFailure(Consumer<Throwable> listener) {
        return change(() -> failureListener = requireNonNull(listener));
    }

    @Override
    public AppConfig limits(Consumer<Limits> configure) {
        return change(() -> configure.accept(limits));
    }

    @Override
    public AppConfig socketIo(Consumer<SocketIoConfig> configure) {
        return change(() -> configure.accept(socketIo));
    }

    @Override
    public AppConfig sockRpc(Consumer<SockRpcConfig> configure) {
        return change(() -> configure.accept(sockRpc));
    }

    @Override
    public AppConfig jsonEvents(Consumer<JsonEventsConfig> configure) {
        return change(() -> configure.accept(jsonEvents));
    }

    @Override
    public AppConfig jsonRpc(Consumer<DialectConfig> configure) {
        return change(() -> configure.accept(jsonRpc));
    }

    @Override
    public AppConfig sse(Consumer<SseConfig> configure) {
        return change(() -> configure.accept(sse));
    }

    public String host() {
        return host;
    }

    public int port() {
        return port;
    }

    public @Nullable PemFiles pemFiles() {
        return pemFiles;
    }

    public @Nullable SSLContext sslContext() {
        return sslContext;
    }

    public PatternTable<NamespaceSettings> namespaces() {
        return namespaces;
    }

    public Map<Class<?>, Function<Throwable, Refusal>> exceptionMappers() {
        return exceptionMappers;
    }

    public @Nullable Cluster cluster() {
        return cluster;
    }

    public @Nullable MeterRegistry meterRegistry() {
        return meterRegistry;
    }

    public @Nullable String prometheusPath() {
        return prometheusPath;
    }

    public @Nullable AdminSettings admin() {
        return admin;
    }

    public boolean compresses() {
        return compresses;
    }

    public JsonMapper mapper() {
        return mapper == null ? JsonBinder.strictMapper() : mapper;
    }

    public long heartbeatMillis() {
        return heartbeatMillis;
    }

    public long heartbeatTimeoutMillis() {
        return heartbeatTimeoutMillis;
    }

    public Duration shutdownTimeout() {
        return shutdownTimeout;
    }

    public int eventLoops() {
        return eventLoops;
    }

    public Workers.Sizes workers() {
        return workers;
    }

    /** Null for the default. */
    public @Nullable Consumer<Throwable> failureListener() {
        return failureListener;
    }

    public LimitSettings limits() {
        return limits;
    }

    public HttpSettings http() {
        return http;
    }

    public SocketIoSettings socketIo() {
        return socketIo;
    }

    public SockRpcSettings sockRpc() {
        return sockRpc;
    }

    public JsonEventsSettings jsonEvents() {
        return jsonEvents;
    }

    public DialectSettings jsonRpc() {
        return jsonRpc;
    }

    public SseSettings sse() {
        return sse;
    }

    public Map<Class<?>, Emitters> emitters() {
        return emitters;
    }

    private AppConfig change(Runnable change) {
        seal.checkOpen();
        change.run();
        return this;
    }

    private void requireNoTls() {
        require(pemFiles == null && sslContext == null, "tls() is set twice: keep one");
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
