package dev.patchbay.internal.http;

import dev.patchbay.Patchbay;
import dev.patchbay.Payload;
import dev.patchbay.Request;
import dev.patchbay.internal.config.support.NamePattern;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.transport.HeadInfo;
import dev.patchbay.internal.transport.Query;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.WireException;

/** A request, as a route sees it. */
final class RouteRequest extends HeadInfo implements Request {
    private final Hub hub;
    private final byte[] body;
    private final NamePattern.Match match;

    RouteRequest(Hub hub, RequestHead head, byte[] body, NamePattern.Match match) {
        super(head);
        this.hub = hub;
        this.body = body;
        this.match = match;
    }

    @Override
    public String method() {
        return head().method();
    }

    @Override
    public String path() {
        return head().path();
    }

    @Override
    public String param(String name) {
        return Query.decode(match.param(name), false);
    }

    @Override
    public byte[] bytes() {
        return body.clone();
    }

    @Override
    public Payload body() {
        try {
            return hub.values()
                    .payload(
                            body.length == 0
                                    ? Json.NULL
                                    : Json.parse(body, hub.limits().get(Limit.JSON_DEPTH)));
        } catch (WireException notJson) {
            throw hub.limits().explain(notJson);
        }
    }

    @Override
    public Patchbay server() {
        return hub.server();
    }
}
