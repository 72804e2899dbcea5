package dev.patchbay.internal.metrics;

import dev.patchbay.Response;
import dev.patchbay.internal.http.Router;
import dev.patchbay.internal.hub.Hub;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;

/** Serves the metrics in Prometheus's text format. */
public final class PrometheusRoute {
    private PrometheusRoute() {}

    /** Serves the application's own registry if that is one for Prometheus, and else one with Patchbay's meters alone. */
    public static void mount(Hub hub, Router router, String path, List<String> dialects) {
        PrometheusMeterRegistry registry;
        if (hub.settings().meterRegistry() instanceof PrometheusMeterRegistry own) {
            registry = own;
        } else {
            registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
            hub.closeLater(new HubMetrics(hub, registry, dialects)::close);
        }
        router.mountRoute(
                "GET",
                path,
                request -> Response.of(200)
                        .withHeader("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
                        .withBody(registry.scrape()));
    }
}
