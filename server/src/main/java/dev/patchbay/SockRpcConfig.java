package dev.patchbay;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/** How vue-sock-rpc's protocol is served. The default path is {@code /_ws}. */
public interface SockRpcConfig extends DialectConfig {
    /** Serves {@code POST /_auth/_jwtAuth}, which grants the tickets that start sessions. */
    void tickets(TicketRule rule);

    /** Answers 401 to everything outside a session. It needs {@link #tickets}. */
    void requireSession();

    /** Names an HTTP service that a message's {@code moduleURI} may route to. No other host can be reached. */
    void upstream(String name, URI base);

    /**
     * Makes HTTP messages and calls to upstreams run as tasks of this namespace, which the connection joins for them, so
     * that all its guards hold. Without it they run in the namespace that the client chose, if {@code /} would let the
     * client in too.
     */
    void gatewayNamespace(String name);

    /**
     * Opens only these routes to HTTP messages, each as it was declared: {@code "GET /notes/{id}"}. With no argument it
     * opens none. Until it is called all are open, and past any rule at your proxy. Health and metrics never are.
     */
    void openRoutes(String... routes);

    /**
     * Lets HTTP messages pass only these headers to routes and upstreams, beside {@code Content-Type} and {@code Accept}.
     * Until it is called they pass any that is not known to frame a request or to vouch for its sender.
     */
    void openHeaders(String... names);

    /** Says who asks for a ticket. It may block. */
    @FunctionalInterface
    interface TicketRule {
        /** Returns the user, of whom the id, roles and expiry are kept, or null to refuse with 401. */
        @Nullable
        User identify(Request request) throws Exception;
    }
}
