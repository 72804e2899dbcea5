package dev.patchbay.internal;

import dev.patchbay.AppConfig;
import dev.patchbay.Namespace;
import dev.patchbay.Patchbay;
import dev.patchbay.internal.admin.AdminUi;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.dialect.jsonevents.JsonEventsDialect;
import dev.patchbay.internal.dialect.jsonrpc.JsonRpcDialect;
import dev.patchbay.internal.dialect.socketio.SocketIoDialect;
import dev.patchbay.internal.dialect.sockrpc.SockRpcDialect;
import dev.patchbay.internal.dialect.sse.SseDialect;
import dev.patchbay.internal.helpers.NuxtDescription;
import dev.patchbay.internal.http.Router;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.loop.Clock;
import dev.patchbay.internal.loop.Workers;
import dev.patchbay.internal.metrics.HubMetrics;
import dev.patchbay.internal.metrics.PrometheusRoute;
import dev.patchbay.internal.presence.Presence;
import dev.patchbay.internal.presence.PresenceList;
import dev.patchbay.internal.presence.RoomListeners;
import dev.patchbay.internal.transport.Endpoint;
import dev.patchbay.internal.transport.Transport;
import dev.patchbay.internal.transport.netty.NettyTransport;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Joins a transport, the hub and the dialects into a running server. */
public final class Server implements Patchbay {
    private final AppSettings settings;
    private final Supplier<Transport> transports;
    private volatile @Nullable Running running;
    private boolean used;

    private record Running(Transport transport, Hub hub) {}

    public Server(AppSettings settings) {
        this(settings, () -> new NettyTransport(settings, Clock.SYSTEM));
    }

    public Server(AppSettings settings, Supplier<Transport> transports) {
        this.settings = settings;
        this.transports = transports;
    }

    /** Runs the application's declarations, and adds the handlers of the features that they ask for. */
    public static AppSettings declare(Consumer<AppConfig> configure) {
        return AppSettings.from(configure, namespace -> {
            PresenceList.declare(namespace);
            NuxtDescription.declare(namespace);
        });
    }

    @Override
    public synchronized Patchbay start() {
        if (used) {
            throw new IllegalStateException("a server starts once: call Patchbay.create() for another");
        }
        used = true;
        Transport transport = transports.get();
        Workers workers = new Workers(settings.workers());
        try {
            Hub hub = new Hub(settings, this, transport.loops(), workers);
            running = new Running(transport, hub);
            Supervisor supervisor = new Supervisor(this::stop, settings.failureListener());
            transport
                    .loops()
                    .forEach(loop -> loop.onFailure(cause -> {
                        hub.fail();
                        supervisor.fail(cause);
                    }));
            RoomListeners.attach(hub);
            Presence.attach(hub, transport.loops());
            AdminUi.attach(hub, transport.loops().get(0));
            transport.listen(route(hub));
        } catch (RuntimeException failed) {
            Running begun = running;
            running = null;
            if (begun != null) {
                begun.hub.drain();
            }
            transport.stop();
            workers.stop();
            throw failed;
        }
        return this;
    }

    /** For the test kit, which is a dialect of its own. */
    public Hub hub() {
        return running().hub;
    }

    @Override
    public int port() {
        return running().transport.port();
    }

    @Override
    public boolean isReady() {
        Running current = running;
        return current != null && current.hub.isReady();
    }

    @Override
    public Namespace namespace(String name) {
        Namespace namespace = running().hub.find(name);
        if (namespace == null) {
            throw new IllegalArgumentException("there is no namespace '" + name + "': declare it, or use one of "
                    + settings.namespaces().all().keySet());
        }
        return namespace;
    }

    @Override
    public CompletionStage<Void> disconnectUser(String userId) {
        return running().hub.disconnectUser(userId);
    }

    @Override
    public void close() {
        Running current = running;
        if (current != null && current.hub.isOnLoop()) {
            throw new IllegalStateException("an inline handler cannot wait for the server to close: remove inline()");
        }
        stop();
    }

    private synchronized void stop() {
        used = true;
        Running current = running;
        if (current == null) {
            return;
        }
        try {
            current.hub.drain();
        } finally {
            running = null;
            current.transport.stop();
            current.hub.workers().stop();
        }
    }

    private static Endpoint route(Hub hub) {
        Router router = new Router(hub);
        SocketIoDialect.mount(hub, router);
        SockRpcDialect.mount(hub, router);
        JsonEventsDialect.mount(hub, router);
        JsonRpcDialect.mount(hub, router);
        SseDialect.mount(hub, router);
        List<String> dialects = List.of(
                SocketIoDialect.NAME,
                SockRpcDialect.NAME,
                JsonEventsDialect.NAME,
                JsonRpcDialect.NAME,
                SseDialect.NAME);
        AppSettings settings = hub.settings();
        if (settings.meterRegistry() != null) {
            hub.closeLater(new HubMetrics(hub, settings.meterRegistry(), dialects)::close);
        }
        if (settings.prometheusPath() != null) {
            PrometheusRoute.mount(hub, router, settings.prometheusPath(), dialects);
        }
        return router;
    }

    private Running running() {
        Running current = running;
        if (current == null) {
            throw new IllegalStateException("the server is not running: use it between start() and close()");
        }
        return current;
    }
}
