package dev.patchbay.internal.dialect.sse;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.Refusal;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.wire.ByteWriter;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.Json;
import org.jspecify.annotations.Nullable;

/** How an event's value is written. */
enum SseFormat implements Event.Encoder {
    JSON,
    /** A string goes as it is, and anything else as JSON. */
    PLAIN;

    static SseFormat named(@Nullable String name) {
        if (name == null || name.equals("json")) {
            return JSON;
        } else if (name.equals("plain")) {
            return PLAIN;
        }
        throw new Refusal("'format' must be json or plain");
    }

    @Override
    public Frame encode(Event event, String namespace) {
        Json value = Json.single(event.arguments());
        if (event.topics().isEmpty()) {
            return block(event.name(), value);
        }
        // An EventSource shows no fields but the name, the data and the id.
        return block(
                Event.WITH_TOPICS,
                Json.object()
                        .put("event", event.name())
                        .put("topics", event.topicsIfAny())
                        .put("data", value)
                        .build());
    }

    /** An event's name holds no line break, because the hub refuses control characters. */
    Frame block(String name, Json value) {
        byte[] data = this == PLAIN && value.is(Json.Kind.STRING)
                ? value.string().getBytes(UTF_8)
                : new ByteWriter(value.textSize()).json(value).toByteArray();
        ByteWriter out = new ByteWriter(name.length() + data.length + 16);
        if (!name.equals("message")) {
            out.ascii("event: ").utf8(name).put('\n');
        }
        // Each line gets its own field, so that no text can end the event or begin another.
        int lineStart = 0;
        for (int at = 0; at <= data.length; at++) {
            if (at == data.length || data[at] == '\n' || data[at] == '\r') {
                boolean secondOfPair = at > 0 && at < data.length && data[at] == '\n' && data[at - 1] == '\r';
                if (!secondOfPair) {
                    out.ascii("data: ").put(data, lineStart, at - lineStart).put('\n');
                }
                lineStart = at + 1;
            }
        }
        return out.put('\n').toFrame(Frame.Kind.RAW);
    }
}
