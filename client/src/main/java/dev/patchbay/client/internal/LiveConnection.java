package dev.patchbay.client.internal;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.Connection;
import dev.patchbay.client.Dialect;
import dev.patchbay.client.SockRpc;
import dev.patchbay.client.Status;
import dev.patchbay.client.internal.link.Promise;
import dev.patchbay.client.internal.link.Settings;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The outermost scope, which also steers the link. Thread-safe. */
public final class LiveConnection extends LiveScope implements Connection {
    private static final long GOODBYE_SECONDS = 2;

    private final Registry namespaces = new Registry();

    private LiveConnection(Settings settings) {
        super(new Dialer(settings));
    }

    public static LiveConnection open(Settings settings) {
        LiveConnection connection = new LiveConnection(settings);
        if (!settings.connectsManually) {
            connection.dialer.loop.execute(() -> connection.dialer.connect(new Promise<>(connection.dialer.loop)));
        }
        return connection;
    }

    @Override
    public CompletableFuture<Void> connect() {
        requireOpen();
        Promise<Void> opened = dialer.expiring("connecting");
        dialer.loop.execute(() -> {
            if (isClosed()) {
                opened.completeExceptionally(new ClientException(ClientException.Kind.DISCONNECTED, "it was closed"));
            } else {
                dialer.connect(opened);
            }
        });
        return opened;
    }

    @Override
    public CompletableFuture<Void> disconnect() {
        Promise<Void> done = new Promise<>(dialer.loop);
        dialer.loop.execute(() -> dialer.disconnect().whenComplete((left, thrown) -> done.complete(null)));
        return done;
    }

    @Override
    public Status status() {
        return dialer.status;
    }

    @Override
    public @Nullable String id() {
        return dialer.clientId;
    }

    @Override
    public Connection namespace(String name) {
        requireOpen();
        return name.equals(dialer.settings.namespace)
                ? this
                : namespaces.open(name, () -> dialer.settings.forNamespace(name));
    }

    @Override
    public SockRpc sockRpc() {
        if (dialer.settings.dialect != Dialect.SOCK_RPC) {
            throw new IllegalStateException("sockRpc() needs the dialect SOCK_RPC, not " + dialer.settings.dialect);
        }
        return new SockRpcMessages(this, null);
    }

    @Override
    public void close() {
        markClosed();
        CompletableFuture<Void> goodbye = disconnect();
        // Behind the disconnect, so that listeners hear of it, and calls fail with it and are not just cancelled.
        dialer.loop.execute(super::close);
        namespaces.close();
        if (!dialer.loop.isCurrent()) {
            goodbye.completeOnTimeout(null, GOODBYE_SECONDS, TimeUnit.SECONDS).join();
        }
    }
}
