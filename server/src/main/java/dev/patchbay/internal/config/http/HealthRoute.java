package dev.patchbay.internal.config.http;

import dev.patchbay.Request;
import dev.patchbay.Response;
import dev.patchbay.Route;

/** A probe's route. It runs on the event loop, so that it never waits for a worker, and only for real HTTP requests. */
public enum HealthRoute implements Route {
    LIVE,
    READY;

    @Override
    public Object handle(Request request) {
        if (this == LIVE) {
            return "live";
        }
        return request.server().isReady() ? "ready" : Response.of(503).withBody("not ready");
    }
}
