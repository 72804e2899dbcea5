package dev.patchbay.internal.dialect.jsonevents;

import dev.patchbay.internal.config.dialects.JsonEventsSettings;
import dev.patchbay.internal.dialect.Frames;
import dev.patchbay.internal.dialect.SocketConnection;
import dev.patchbay.internal.http.Router;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The JSON events dialect's way into the server, and the shape of its frames. Thread-safe. */
public final class JsonEventsDialect {
    public static final String NAME = "json-events";

    final String nameKey;
    final Event.Encoder encoder = (event, namespace) -> frame(event.name(), event.arguments(), event.topicsIfAny());

    private JsonEventsDialect(String nameKey) {
        this.nameKey = nameKey;
    }

    public static void mount(Hub hub, Router router) {
        JsonEventsSettings settings = hub.settings().jsonEvents();
        JsonEventsDialect dialect = new JsonEventsDialect(settings.nameKey());
        router.mount(
                settings,
                exchange -> SocketConnection.accept(
                        hub,
                        exchange,
                        settings.offeredSubprotocols(),
                        opening -> new JsonEventsConnection(opening, dialect)));
    }

    JsonBuilder message(String event, Json data) {
        return Json.object().put(nameKey, event).put("data", data);
    }

    Frame frame(String event, List<Json> values, @Nullable Json topics) {
        Frame raw = Frames.raw(event, values);
        return raw == null
                ? Frames.text(message(event, Json.single(values))
                        .put("$topics", topics)
                        .build())
                : raw;
    }
}
