package dev.patchbay.internal.config.dialects;

import dev.patchbay.Route;
import dev.patchbay.SockRpcConfig;
import dev.patchbay.internal.config.support.PatternTable;
import dev.patchbay.internal.config.support.Seal;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The options of the sock-rpc dialect. */
public final class SockRpcSettings extends DialectSettings implements SockRpcConfig {
    private final Map<String, URI> upstreams = new HashMap<>();
    private final GatewaySettings gateway = new GatewaySettings();
    private @Nullable TicketRule ticketRule;
    private boolean requiresSession;

    public SockRpcSettings(Seal seal) {
        super(seal, "/_ws");
    }

    /** A module's name as the server keeps it: with its slash, which a client may leave out. */
    public static String moduleName(String moduleUri) {
        return moduleUri.startsWith("/") ? moduleUri : "/" + moduleUri;
    }

    @Override
    public void tickets(TicketRule rule) {
        checkOpen();
        ticketRule = rule;
    }

    @Override
    public void requireSession() {
        checkOpen();
        requiresSession = true;
    }

    @Override
    public void upstream(String name, URI base) {
        checkOpen();
        boolean web = "http".equals(base.getScheme()) || "https".equals(base.getScheme());
        if (!web || base.getHost() == null || base.getRawQuery() != null || base.getRawFragment() != null) {
            throw new IllegalArgumentException("the upstream '" + name
                    + "' needs an http or https URL with no query, such as http://billing:9000");
        }
        if (upstreams.putIfAbsent(moduleName(name), base) != null) {
            throw new IllegalArgumentException("the upstream '" + name + "' is declared twice: keep one");
        }
    }

    @Override
    public void gatewayNamespace(String name) {
        checkOpen();
        gateway.setNamespace(name);
    }

    @Override
    public void openRoutes(String... routes) {
        checkOpen();
        gateway.openRoutes(List.of(routes));
    }

    @Override
    public void openHeaders(String... names) {
        checkOpen();
        gateway.openHeaders(List.of(names));
    }

    public GatewaySettings gateway() {
        return gateway;
    }

    public @Nullable TicketRule ticketRule() {
        return ticketRule;
    }

    public boolean requiresSession() {
        return requiresSession;
    }

    public Map<String, URI> upstreams() {
        return upstreams;
    }

    public void check(PatternTable<?> namespaces, Map<String, PatternTable<Route>> routes) {
        gateway.check(namespaces, routes);
        if (requiresSession && ticketRule == null) {
            throw new IllegalArgumentException("no session can start without a ticket: add sockRpc.tickets(...)");
        }
        for (String name : upstreams.keySet()) {
            if (namespaces.find(name) != null) {
                throw new IllegalArgumentException(name + " is both a namespace and an upstream: rename one");
            }
        }
    }
}
