package dev.patchbay.internal.http;

import dev.patchbay.Refusal;
import dev.patchbay.internal.transport.Exchange;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.wire.Json;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps other sites' pages out, and answers CORS for those that are allowed. Thread-safe. */
final class Origins {
    private static final Logger LOG = LoggerFactory.getLogger(Origins.class);
    private static final int REMEMBERED_ORIGINS = 256;
    private static final int MAX_LOGGED_LENGTH = 200;

    private final Set<String> allowed;

    /** The refused origins that are in the log already, so that a retrying page writes one line. */
    private final Set<String> logged = ConcurrentHashMap.newKeySet();

    Origins(Set<String> allowed) {
        this.allowed = allowed;
    }

    /** Returns whether the request goes on. If not, it has been answered. */
    boolean admit(Exchange exchange) {
        RequestHead head = exchange.head();
        String origin = head.header("origin");
        if (!allowed.isEmpty()) {
            // Also without an Origin, or a cache could give that answer to a request with one.
            exchange.header("Vary", "Origin");
        }
        if (origin == null) {
            return true;
        }
        if (allowed.contains(origin.toLowerCase(Locale.ROOT)) || isOwn(origin, head)) {
            exchange.header("Access-Control-Allow-Origin", origin).header("Access-Control-Allow-Credentials", "true");
        } else if (allowed.contains("*")) {
            exchange.header("Access-Control-Allow-Origin", "*");
        } else {
            log(origin);
            exchange.refuse(new Refusal(403, "this origin is not allowed: see allowOrigins in the server's settings"));
            return false;
        }
        return !answerPreflight(exchange);
    }

    private static boolean answerPreflight(Exchange exchange) {
        String method = exchange.head().header("access-control-request-method");
        if (method == null || !exchange.head().method().equals("OPTIONS")) {
            return false;
        }
        String headers = exchange.head().header("access-control-request-headers");
        if (headers != null) {
            exchange.header("Access-Control-Allow-Headers", headers);
        }
        exchange.header("Access-Control-Allow-Methods", method).header("Access-Control-Max-Age", "600");
        exchange.respond(204, null, new byte[0]);
        return true;
    }

    /** A proxy may have ended TLS, so an https origin counts on a plain socket. The reverse does not. */
    private static boolean isOwn(String origin, RequestHead head) {
        String host = String.valueOf(head.host());
        return origin.equalsIgnoreCase("https://" + host.replaceFirst(":443$", ""))
                || (!head.isSecure() && origin.equalsIgnoreCase("http://" + host.replaceFirst(":80$", "")));
    }

    private void log(String origin) {
        String shown = Json.of(origin.substring(0, Math.min(origin.length(), MAX_LOGGED_LENGTH)))
                .toString();
        if (logged.size() >= REMEMBERED_ORIGINS) {
            logged.clear();
        }
        if (logged.add(shown)) {
            LOG.warn("Refused a request from the origin {}. To allow it: app.allowOrigins({})", shown, shown);
        }
    }
}
