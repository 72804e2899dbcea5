package dev.patchbay.spring.internal.properties;

import dev.patchbay.AppConfig;
import dev.patchbay.DialectConfig;
import dev.patchbay.internal.loop.Workers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.NestedConfigurationProperty;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The {@code patchbay.*} settings. One that is not set leaves the server's default. An IDE shows the texts below.
 *
 * @param enabled Whether to run Patchbay.
 * @param port A port of its own, served by Netty, or 0 for any free one. By default it shares the application's port.
 * @param host The address that its own port listens on. The default is 127.0.0.1.
 * @param allowOrigins The origins of other sites' pages that may connect, such as https://app.example.com.
 * @param trustProxies The addresses or blocks, such as 10.0.0.0/8, whose X-Forwarded headers are believed.
 * @param compress Whether to offer permessage-deflate to WebSocket clients.
 * @param shutdownTimeout How long a shutdown waits for running calls and tasks. The default is 10 seconds.
 * @param eventLoops The number of event loops. The default is one for each processor.
 * @param handlerThreads How many handlers may run at once. The default is 200, and no limit from Java 21 on.
 * @param taskThreads How many tasks may run at once. The default is 1,000, and 100,000 from Java 21 on.
 */
@ConfigurationProperties(value = "patchbay", ignoreUnknownFields = false)
public record PatchbayProperties(
        @DefaultValue("true") boolean enabled,
        @Nullable Integer port,
        @Nullable String host,
        @DefaultValue List<String> allowOrigins,
        @DefaultValue List<String> trustProxies,
        boolean compress,
        @Nullable Duration shutdownTimeout,
        @Nullable Integer eventLoops,
        @Nullable Integer handlerThreads,
        @Nullable Integer taskThreads,
        @DefaultValue Heartbeat heartbeat,
        @DefaultValue @NestedConfigurationProperty LimitProperties limits,
        @DefaultValue Dialect socketIo,
        @DefaultValue Dialect sockRpc,
        @DefaultValue Dialect jsonEvents,
        @DefaultValue Dialect jsonRpc,
        @DefaultValue Dialect sse,
        @DefaultValue Redis redis) {

    /**
     * The check for dead connections.
     *
     * @param interval How often a connection is checked.
     * @param timeout How long a connection has to answer.
     */
    record Heartbeat(
            @DefaultValue("25s") Duration interval,
            @DefaultValue("20s") Duration timeout) {}

    /**
     * One dialect.
     *
     * @param enabled Whether to serve this dialect.
     * @param path The URL path of this dialect, below the context path.
     */
    record Dialect(
            @DefaultValue("true") boolean enabled, @Nullable String path) {
        void applyTo(DialectConfig dialect) {
            ifSet(path, dialect::path);
            if (!enabled) {
                dialect.disable();
            }
        }
    }

    /**
     * The cluster. Its address is in {@code spring.data.redis}.
     *
     * @param enabled Whether to join a cluster when patchbay-redis is on the class path.
     * @param prefix What every key begins with. The default is "patchbay".
     * @param partitions The hash slots that namespaces are spread over. The default is 1.
     * @param trust A PEM file of certificates to trust, in place of the JDK's or the SSL bundle's.
     * @param publishTimeout How long a publish waits for a Redis that is away. The default is 5 seconds.
     * @param nodeTimeout How long a node may be silent before it counts as dead. The default is 10 seconds.
     * @param bridgeToNode The key of the Node servers' Redis adapter, usually "socket.io". It makes this node their peer.
     */
    public record Redis(
            @DefaultValue("true") boolean enabled,
            @Nullable String prefix,
            @Nullable Integer partitions,
            @Nullable Path trust,
            @Nullable Duration publishTimeout,
            @Nullable Duration nodeTimeout,
            @Nullable String bridgeToNode) {}

    public void applyTo(AppConfig app) {
        ifSet(port, app::port);
        ifSet(host, app::host);
        ifSet(shutdownTimeout, app::shutdownTimeout);
        ifSet(eventLoops, app::eventLoops);
        app.workers(
                Objects.requireNonNullElse(handlerThreads, Workers.Sizes.DEFAULT.handlers()),
                Objects.requireNonNullElse(taskThreads, Workers.Sizes.DEFAULT.tasks()));
        app.allowOrigins(allowOrigins.toArray(String[]::new));
        app.trustProxies(trustProxies.toArray(String[]::new));
        if (compress) {
            app.compress();
        }
        app.heartbeat(heartbeat.interval, heartbeat.timeout);
        app.limits(limits::applyTo);
        app.socketIo(socketIo::applyTo);
        app.sockRpc(sockRpc::applyTo);
        app.jsonEvents(jsonEvents::applyTo);
        app.jsonRpc(jsonRpc::applyTo);
        app.sse(sse::applyTo);
    }

    static <T> void ifSet(@Nullable T value, Consumer<T> setter) {
        if (value != null) {
            setter.accept(value);
        }
    }
}
