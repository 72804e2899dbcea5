package dev.patchbay.fuzz;

import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import dev.patchbay.internal.wire.WireException;
import tools.jackson.core.JacksonException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The JSON scanner, against Jackson. */
public final class JsonTarget {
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
