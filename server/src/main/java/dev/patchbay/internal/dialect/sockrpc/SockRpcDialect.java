package dev.patchbay.internal.dialect.sockrpc;

import dev.patchbay.SockRpcConfig;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.config.dialects.SockRpcSettings;
import dev.patchbay.internal.dialect.SocketConnection;
import dev.patchbay.internal.http.Router;
import dev.patchbay.internal.hub.Hub;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The sock-rpc dialect's way into the server, and what its connections share. Thread-safe. */
public final class SockRpcDialect {
    public static final String NAME = "sock-rpc";

    private static final Logger LOG = LoggerFactory.getLogger(SockRpcDialect.class);

    final SockRpcSettings settings;
    final Sessions sessions;
    final Gateway gateway;

    private SockRpcDialect(Hub hub) {
        settings = hub.settings().sockRpc();
        sessions = new Sessions(hub);
        gateway = new Gateway(hub);
    }

    public static void mount(Hub hub, Router router) {
        SockRpcDialect dialect = new SockRpcDialect(hub);
        router.mount(
                dialect.settings,
                exchange -> SocketConnection.accept(
                        hub, exchange, List.of(), opening -> new SockRpcConnection(opening, dialect)));
        SockRpcConfig.TicketRule rule = dialect.settings.ticketRule();
        if (rule != null && dialect.settings.isEnabled()) {
            // vue-sock-rpc has this path built in.
            router.mountRoute("POST", "/_auth/_jwtAuth", request -> dialect.sessions.grantTicket(rule, request));
        }
        AppSettings app = hub.settings();
        String warning = dialect.settings
                .gateway()
                .warning(
                        app.http().routes(),
                        !dialect.settings.upstreams().isEmpty(),
                        app.namespaces().all().keySet());
        if (warning != null && dialect.settings.isEnabled()) {
            LOG.warn("{}", warning);
        }
    }
}
