package dev.patchbay.internal.dialect;

import dev.patchbay.RawFrames;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.wire.ByteWriter;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.WireException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reading and writing the frames of the dialects that speak plain JSON. */
public final class Frames {

    private Frames() {}

    public static Frame text(Json message) {
        return new ByteWriter(message.textSize()).json(message).toFrame(Frame.Kind.TEXT);
    }

    /**
     * Reads a message. The object around a payload is the protocol's, so it does not count against the depth.
     *
     * @throws Refusal if it is not JSON
     */
    public static Json parse(byte[] text, LimitSettings limits) {
        try {
            return Json.parse(text, limits.get(Limit.JSON_DEPTH) + 1).trimmed();
        } catch (WireException notJson) {
            throw limits.explain(notJson);
        }
    }

    /** The bare frame for an event under one of the {@link RawFrames} names, or null for any other. */
    public static @Nullable Frame raw(String event, List<Json> values) {
        if (!event.equals(RawFrames.TEXT) && !event.equals(RawFrames.BINARY) && !event.equals(RawFrames.JSON)) {
            return null;
        }
        Json value = Json.single(values);
        if (value.is(Json.Kind.BINARY)) {
            return Frame.of(Frame.Kind.BINARY, value.binary());
        }
        return value.is(Json.Kind.STRING) && !event.equals(RawFrames.JSON) ? Frame.text(value.string()) : text(value);
    }
}
