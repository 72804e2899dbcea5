package dev.patchbay.internal.config.dialects;

import dev.patchbay.Refusal;
import dev.patchbay.Route;
import dev.patchbay.internal.config.http.HealthRoute;
import dev.patchbay.internal.config.support.PatternTable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What sock-rpc's HTTP messages and calls to upstreams may reach. A route's name is its method, a space and its path. */
public final class GatewaySettings {
    /** Headers that frame a request, or by which the usual proxies vouch for its sender. */
    private static final Pattern NEVER_PASSED = Pattern.compile(
            "host|connection|keep-alive|upgrade|te|trailer|expect|via|cookie|origin|forwarded|accept-encoding"
                    + "|content-length|transfer-encoding|http2-settings|x-real-ip"
                    + "|(proxy|sec|x-forwarded|x-patchbay|x-original|x-rewrite)-.*");

    /** Those that only some proxies set. The application can open one that its own does not. */
    private static final Pattern PASSED_IF_OPEN = Pattern.compile(
            "(x-|true-)?client-ip|cf-connecting-ip|x-ms-client-principal.*"
                    + "|(remote|x-remote|x-auth-request|x-webauth|x-amzn-oidc|x-goog-iap|x-goog-authenticated|cf-access|x-ssl|ssl-client)-.*");

    private static final Set<String> ALWAYS_PASSED = Set.of("content-type", "accept");

    private @Nullable String namespace;

    /** Each is null until the application has said which are open. */
    private @Nullable Set<String> routes;

    private @Nullable Set<String> headers;

    /** The namespace that the gateway's tasks run in, or null if that is the client's choice. */
    public @Nullable String namespace() {
        return namespace;
    }

    public boolean passes(String header) {
        String name = normal(header);
        if (headers != null) {
            return headers.contains(name);
        }
        return !NEVER_PASSED.matcher(name).matches()
                && !PASSED_IF_OPEN.matcher(name).matches();
    }

    /** Throws a {@link Refusal} if a request would reach a route that is not open. */
    public void checkRoute(Map<String, PatternTable<Route>> declared, String requested, String path) {
        String method = requested.equals("HEAD") ? "GET" : requested;
        PatternTable<Route> table = declared.get(method);
        PatternTable.Found<Route> found = table == null ? null : table.find(path);
        // Where there is no route that could be open, the answer is a 404 or a 405.
        if (found == null || found.value() instanceof HealthRoute) {
            return;
        }
        if (routes != null && !routes.contains(method + " " + found.match().pattern())) {
            throw new Refusal(403, "this route is not open to sock-rpc: see openRoutes in the server's settings");
        }
    }

    /** What the application has left open by saying nothing, or null. */
    public @Nullable String warning(
            Map<String, PatternTable<Route>> declared, boolean hasUpstreams, Set<String> namespaces) {
        boolean reachesRoutes = !(routes == null ? namesOf(declared) : routes).isEmpty();
        List<String> open = new ArrayList<>();
        if (reachesRoutes && routes == null) {
            open.add("reach every route, past any rule at a proxy: name the open ones with openRoutes(...)");
        }
        if (headers == null) {
            open.add("can set nearly any header: name the open ones with openHeaders(...)");
        }
        if (namespace == null && !namespaces.equals(Set.of("/"))) {
            open.add("run in a namespace of the client's choice: fix it with gatewayNamespace(...)");
        }
        return open.isEmpty() || namespaces.isEmpty() || !(reachesRoutes || hasUpstreams)
                ? null
                : "sock-rpc's HTTP messages " + String.join(". They ", open) + ". These are settings of app.sockRpc.";
    }

    void setNamespace(String name) {
        namespace = name;
    }

    void openRoutes(List<String> names) {
        routes = routes == null ? new HashSet<>() : routes;
        routes.addAll(names);
    }

    void openHeaders(List<String> names) {
        headers = headers == null ? new HashSet<>(ALWAYS_PASSED) : headers;
        for (String name : names) {
            if (NEVER_PASSED.matcher(normal(name)).matches()) {
                throw new IllegalArgumentException(
                        "the header " + name + " frames a request or vouches for its sender: no client may set it");
            }
            headers.add(normal(name));
        }
    }

    void check(PatternTable<?> namespaces, Map<String, PatternTable<Route>> declared) {
        if (namespace != null && (namespace.contains("{") || namespaces.find(namespace) == null)) {
            throw new IllegalArgumentException(
                    "the gatewayNamespace '" + namespace + "' is not the name of a namespace: declare it");
        }
        Set<String> known = namesOf(declared);
        for (String name : routes == null ? Set.<String>of() : routes) {
            if (!known.contains(name)) {
                throw new IllegalArgumentException("'" + name + "' cannot be opened to sock-rpc: use one of " + known);
            }
        }
    }

    private static Set<String> namesOf(Map<String, PatternTable<Route>> declared) {
        Set<String> names = new TreeSet<>();
        declared.forEach((method, table) -> table.all().forEach((path, route) -> {
            if (!(route instanceof HealthRoute)) {
                names.add(method + " " + path);
            }
        }));
        return names;
    }

    /** Some servers read an underscore as a dash. */
    private static String normal(String header) {
        return header.toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
