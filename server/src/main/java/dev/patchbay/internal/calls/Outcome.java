package dev.patchbay.internal.calls;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How a call ended: with values, or with a failure. */
record Outcome(List<Json> values, @Nullable Failure failure) {
    static Outcome failed(Failure failure) {
        return new Outcome(List.of(), failure);
    }

    static Outcome fromJson(Json stored) {
        Map<String, Json> fields = stored.fields();
        Json values = fields.get("values");
        if (values != null) {
            return new Outcome(values.elements(), null);
        }
        return failed(Failure.fromJson(Failure.Kind.valueOf(requireNonNull(stored.stringField("kind"))), stored));
    }

    /** The stored form, which later versions must go on reading. */
    Json toJson() {
        if (failure == null) {
            return Json.object().put("values", Json.array(values)).build();
        }
        return Json.object()
                .put("kind", failure.kind().name())
                .put("code", failure.code())
                .put("message", failure.message())
                .put("parameters", failure.parameters())
                .build();
    }
}
