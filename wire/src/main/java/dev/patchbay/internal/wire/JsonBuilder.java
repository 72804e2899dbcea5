package dev.patchbay.internal.wire;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts finished values together into an object or an array, binary parts included. */
public final class JsonBuilder {
    private final ByteWriter out = new ByteWriter(96);
    private final List<Json.Binary> binaries = new ArrayList<>();
    private final char closer;

    private JsonBuilder(char opener, char closer) {
        this.closer = closer;
        out.put(opener);
    }

    static JsonBuilder object() {
        return new JsonBuilder('{', '}');
    }

    static JsonBuilder array() {
        return new JsonBuilder('[', ']');
    }

    /** Adds a member, unless the value is null. */
    public JsonBuilder put(String key, @Nullable Json value) {
        if (value != null) {
            key(key);
            append(value);
        }
        return this;
    }

    /** Adds a member, unless the text is null. */
    public JsonBuilder put(String key, @Nullable String text) {
        if (text != null) {
            key(key).quoted(text);
        }
        return this;
    }

    public JsonBuilder put(String key, long number) {
        key(key).number(number);
        return this;
    }

    public JsonBuilder put(String key, boolean flag) {
        return put(key, flag ? Json.TRUE : Json.FALSE);
    }

    /** The builder must not be used again. */
    public Json build() {
        return out.put(closer).toJson(binaries);
    }

    void add(Json element) {
        separate();
        append(element);
    }

    private ByteWriter key(String key) {
        separate();
        return out.quoted(key).put(':');
    }

    private void separate() {
        if (out.size() > 1) {
            out.put(',');
        }
    }

    private void append(Json value) {
        for (Json.Binary binary : value.binaries) {
            binaries.add(binary.shift(out.size() - value.start));
        }
        out.put(value.bytes, value.start, value.textSize());
    }
}
