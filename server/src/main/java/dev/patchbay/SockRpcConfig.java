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

    /** Says who asks for a ticket. It may block. */
    @FunctionalInterface
    interface TicketRule {
        /** Returns the user, of whom the id, roles and expiry are kept, or null to refuse with 401. */
        @Nullable
        User identify(Request request) throws Exception;
    }
}
