package dev.patchbay.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBinder;
import dev.patchbay.internal.wire.JsonBuilder;
import dev.patchbay.internal.wire.WireException;
import java.util.Objects;
import tools.jackson.core.JacksonException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.json.JsonMapper;

/** The JSON scanner, and the reader and writer of plain values, against Jackson. */
public final class JsonTarget {
    private record Unbound(Json value) {}

    private static final JsonBinder BINDER = new JsonBinder(
            JsonBinder.strictMapper(), Unbound.class, (value, binder) -> new Unbound(value), Unbound::value);
    private static final ObjectReader PLAIN = BINDER.readerFor(Object.class);

    private JsonTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
        Json value;
        try {
            value = Json.parse(input, 64);
        } catch (WireException refused) {
            return;
        }
        try {
            JsonNode whole = JsonMapper.shared().readTree(value.toString());
            if (!whole.equals(JsonMapper.shared().readTree(rebuild(value).toString()))) {
                throw new AssertionError("taking the value apart changed it");
            }
            checkPlain(value);
        } catch (StreamConstraintsException validButHuge) {
            return;
        } catch (JacksonException disagreement) {
            // JSON's grammar and JavaScript allow half a surrogate pair in a key. Jackson does not.
            if (disagreement.getOriginalMessage().contains("surrogate")) {
                return;
            }
            throw new AssertionError("accepted what Jackson refuses", disagreement);
        }
    }

    private static void checkPlain(Json value) {
        Object expected;
        try {
            expected = PLAIN.readValue(value.toString().getBytes(UTF_8));
        } catch (JacksonException refused) {
            return;
        }
        if (!Objects.equals(BINDER.read(value, PLAIN), expected)) {
            throw new AssertionError("read otherwise than Jackson does");
        }
        JsonMapper jackson = JsonMapper.shared();
        if (!jackson.readTree(BINDER.write(expected).toString())
                .equals(jackson.readTree(jackson.writeValueAsString(expected)))) {
            throw new AssertionError("written otherwise than Jackson does");
        }
    }

    private static Json rebuild(Json value) {
        if (value.is(Json.Kind.ARRAY)) {
            return Json.array(value.elements().stream().map(JsonTarget::rebuild).toList());
        } else if (value.is(Json.Kind.OBJECT)) {
            JsonBuilder object = Json.object();
            value.fields().forEach((key, field) -> object.put(key, rebuild(field)));
            return object.build();
        }
        return value.is(Json.Kind.STRING) ? Json.of(value.string()) : value;
    }
}
