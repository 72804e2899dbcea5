package dev.patchbay.redis.internal.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.WireException;
import java.io.IOException;
import org.msgpack.core.MessagePackException;

/** The reader of Node's messages. It is in that reader's package to reach it. */
public final class NodeValuesTarget {
    private NodeValuesTarget() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        Json value;
        try {
            value = NodeValues.decode(input);
        } catch (IOException | MessagePackException | WireException | java.time.DateTimeException refused) {
            return;
        }
        Json.parse(value.toString().getBytes(UTF_8), 500);
        // The adapter's messages are arrays and objects. A bare 123 would pack to the byte that announces JSON.
        if (value.is(Json.Kind.ARRAY) || value.is(Json.Kind.OBJECT)) {
            NodeValues.decode(NodeValues.pack(value));
        }
    }
}
