package dev.patchbay.internal.http;

import dev.patchbay.Refusal;
import dev.patchbay.Route;
import dev.patchbay.internal.config.dialects.DialectSettings;
import dev.patchbay.internal.config.http.HttpSettings;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.transport.Endpoint;
import dev.patchbay.internal.transport.Exchange;
import dev.patchbay.internal.transport.RequestHead;
import java.util.HashMap;
import java.util.Map;

/** The front door: checks a request's origin, and passes it to a dialect, a route or the static files. */
public final class Router implements Endpoint {
    private final Hub hub;
    private final Proxies proxies;
    private final Origins origins;
    private final Routes routes;
    private final StaticFiles staticFiles;
    private final Map<String, Endpoint> endpoints = new HashMap<>();

    public Router(Hub hub) {
        this.hub = hub;
        proxies = new Proxies(hub.settings().http().trustedProxies());
        origins = new Origins(hub.settings().http().origins());
        routes = new Routes(hub);
        staticFiles =
                new StaticFiles(hub.settings().http().mounts(), hub.workers().handlers(), hub.limits());
    }

    /** Gives its path to a dialect, unless that is switched off. Only before the server listens. */
    public void mount(DialectSettings dialect, Endpoint endpoint) {
        if (dialect.isEnabled()) {
            mount(dialect.path(), endpoint);
        }
    }

    /** Gives a path to a dialect's own route. The application's route for that path wins, if it has one. */
    public void mountRoute(String method, String path, Route route) {
        HttpSettings own = new HttpSettings();
        own.addRoute(method, path, route);
        if (!routes.declaresExactly(path)) {
            mount(path, new Routes(hub, own.routes())::serveOrRefuse);
        }
    }

    private void mount(String path, Endpoint endpoint) {
        if (endpoints.putIfAbsent(withoutSlash(path), endpoint) != null || routes.declaresExactly(path)) {
            throw new IllegalArgumentException(
                    "the path " + path + " is used twice: give the dialect another path, or disable it");
        }
    }

    @Override
    public void serve(Exchange exchange) {
        proxies.apply(exchange.head());
        if (!origins.admit(exchange)) {
            return;
        }
        Endpoint endpoint = endpoints.get(withoutSlash(exchange.head().path()));
        if (endpoint != null) {
            endpoint.serve(exchange);
        } else if (!routes.serve(exchange) && !staticFiles.serve(exchange)) {
            exchange.refuse(new Refusal(404, "nothing is served at this path"));
        }
    }

    @Override
    public void receiving(RequestHead head) {
        Endpoint endpoint = endpoints.get(withoutSlash(head.path()));
        try {
            if (endpoint != null) {
                endpoint.receiving(head);
            }
        } catch (Refusal brokenQuery) {
            // The request is refused once it is whole.
        }
    }

    /** The dialects' paths and the routes'. Static files claim none, because a folder under / would claim them all. */
    @Override
    public boolean claims(String path) {
        return endpoints.containsKey(withoutSlash(path)) || routes.has(path);
    }

    private static String withoutSlash(String path) {
        return path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
    }
}
