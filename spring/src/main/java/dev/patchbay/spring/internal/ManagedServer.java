package dev.patchbay.spring.internal;

import dev.patchbay.Namespace;
import dev.patchbay.Patchbay;
import dev.patchbay.internal.Server;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.spring.internal.servlet.ServletTransport;
import java.util.concurrent.CompletionStage;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The {@link Patchbay} bean. A server starts once, so each start of the context makes a new one behind this. */
final class ManagedServer implements Patchbay {
    private static final Logger LOG = LoggerFactory.getLogger(ManagedServer.class);

    private final Declarations declarations;
    private final IntSupplier applicationPort;
    private volatile @Nullable Patchbay server;
    private volatile @Nullable ServletTransport servletTransport;

    ManagedServer(Declarations declarations, IntSupplier applicationPort) {
        this.declarations = declarations;
        this.applicationPort = applicationPort;
    }

    @Override
    public synchronized Patchbay start() {
        if (server != null) {
            return this;
        }
        AppSettings settings = declarations.gather();
        boolean shared = declarations.properties().port() == null;
        Patchbay next = shared ? new Server(settings, () -> share(settings)) : new Server(settings);
        // Before it starts, because the first handler may already use this bean.
        server = next;
        try {
            next.start();
        } catch (RuntimeException failed) {
            server = null;
            throw failed;
        }
        if (!shared) {
            LOG.info("Patchbay is on its own port, {}, where no servlet filter guards it", port());
        }
        return this;
    }

    @Override
    public int port() {
        return running().port();
    }

    @Override
    public boolean isReady() {
        Patchbay current = server;
        return current != null && current.isReady();
    }

    @Override
    public Namespace namespace(String name) {
        return running().namespace(name);
    }

    @Override
    public CompletionStage<Void> disconnectUser(String userId) {
        return running().disconnectUser(userId);
    }

    @Override
    public synchronized void close() {
        Patchbay current = server;
        if (current != null) {
            current.close();
            server = null;
        }
    }

    boolean isRunning() {
        return server != null;
    }

    /** The latest one, also after it has stopped. */
    @Nullable
    ServletTransport servletTransport() {
        return servletTransport;
    }

    private ServletTransport share(AppSettings settings) {
        checkSharable(settings);
        ServletTransport transport = new ServletTransport(settings, applicationPort);
        servletTransport = transport;
        return transport;
    }

    private Patchbay running() {
        Patchbay current = server;
        if (current == null) {
            throw new IllegalStateException(
                    "Patchbay is not running: use it once the context has started, not while beans are being made");
        }
        return current;
    }

    private static void checkSharable(AppSettings settings) {
        if (settings.pemFiles() != null || settings.sslContext() != null) {
            throw new IllegalArgumentException(
                    "tls() has no effect on the application's port: use server.ssl, or set patchbay.port");
        }
        if (!settings.http().mounts().isEmpty()) {
            throw new IllegalArgumentException(
                    "on the application's port, static files are Spring's to serve: move them, or set patchbay.port");
        }
    }
}
