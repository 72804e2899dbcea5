package dev.patchbay.redis.internal.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.msgpack.core.MessageBufferPacker;
import org.msgpack.core.MessagePack;
import org.msgpack.core.MessagePacker;
import org.msgpack.core.MessageUnpacker;

/** Converts between JSON and the MessagePack of Node's notepack.io, so that a client gets what Node would send it. */
final class NodeValues {
    /** A payload, with room for the adapter's own nesting. */
    private static final int MAX_DEPTH = 450;

    private static final DateTimeFormatter JAVASCRIPT_DATE = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private NodeValues() {}

    /** Reads a message in either of the adapter's encodings. */
    static Json decode(byte[] message) throws IOException {
        if (message.length > 0 && message[0] == '{') {
            return Json.parse(message, MAX_DEPTH);
        }
        try (MessageUnpacker unpacker = MessagePack.newDefaultUnpacker(message)) {
            return Objects.requireNonNullElse(new Reader(unpacker, message.length).read(MAX_DEPTH), Json.NULL);
        }
    }

    static byte[] pack(Json value) {
        try (MessageBufferPacker packer = MessagePack.newDefaultBufferPacker()) {
            write(packer, value);
            return packer.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static byte[] text(Json value) {
        return value.toString().getBytes(UTF_8);
    }

    private static void write(MessagePacker packer, Json value) throws IOException {
        switch (value.kind()) {
            case NULL -> packer.packNil();
            case BOOLEAN -> packer.packBoolean(value.toString().equals("true"));
            case STRING -> packer.packString(value.string());
            case BINARY -> packer.packBinaryHeader(value.binary().length).writePayload(value.binary());
            case NUMBER -> {
                if (value.toString().matches("-?\\d{1,9}")) {
                    packer.packInt(Integer.parseInt(value.toString()));
                } else {
                    packer.packDouble(Double.parseDouble(value.toString()));
                }
            }
            case ARRAY -> {
                List<Json> elements = value.elements();
                packer.packArrayHeader(elements.size());
                for (Json element : elements) {
                    write(packer, element);
                }
            }
            case OBJECT -> {
                Map<String, Json> fields = value.fields();
                packer.packMapHeader(fields.size());
                for (Map.Entry<String, Json> field : fields.entrySet()) {
                    write(packer.packString(field.getKey()), field.getValue());
                }
            }
        }
    }

    private record Reader(MessageUnpacker in, int size) {
        /** Null stands for JavaScript's undefined. */
        @Nullable
        Json read(int depth) throws IOException {
            if (depth == 0) {
                throw new IOException("the message is nested too deeply");
            }
            return switch (in.getNextFormat().getValueType()) {
                case NIL -> {
                    in.unpackNil();
                    yield Json.NULL;
                }
                case BOOLEAN -> in.unpackBoolean() ? Json.TRUE : Json.FALSE;
                case INTEGER -> number(in.unpackBigInteger().toString());
                case FLOAT -> decimal(in.unpackDouble());
                case STRING -> Json.of(new String(payload(in.unpackRawStringHeader()), UTF_8));
                case BINARY -> Json.of(payload(in.unpackBinaryHeader()));
                case ARRAY -> array(depth);
                case MAP -> object(depth);
                case EXTENSION -> extension();
            };
        }

        private Json array(int depth) throws IOException {
            List<Json> elements = new ArrayList<>();
            for (int left = in.unpackArrayHeader(); left > 0; left--) {
                elements.add(Objects.requireNonNullElse(read(depth - 1), Json.NULL));
            }
            return Json.array(elements);
        }

        private Json object(int depth) throws IOException {
            JsonBuilder object = Json.object();
            for (int left = in.unpackMapHeader(); left > 0; left--) {
                String key = new String(payload(in.unpackRawStringHeader()), UTF_8);
                object.put(key, read(depth - 1));
            }
            return object.build();
        }

        /** notepack 3 uses the standard timestamp. Version 2 has type 0 for undefined, a Date and an ArrayBuffer. */
        private @Nullable Json extension() throws IOException {
            org.msgpack.core.ExtensionTypeHeader header = in.unpackExtensionTypeHeader();
            if (header.isTimestampType()) {
                return Json.of(JAVASCRIPT_DATE.format(in.unpackTimestamp(header)));
            }
            boolean fixedSize = header.getLength() == 1 || header.getLength() == Long.BYTES;
            byte[] data = payload(header.getLength());
            if (!fixedSize) {
                return Json.of(data);
            }
            return data.length == 1
                    ? null
                    : Json.of(JAVASCRIPT_DATE.format(
                            Instant.ofEpochMilli(ByteBuffer.wrap(data).getLong())));
        }

        private byte[] payload(int length) throws IOException {
            if (length > size) {
                throw new IOException("a value is longer than its message");
            }
            return in.readPayload(length);
        }

        /** As JSON.stringify has it, a number that is not finite is null. */
        private static Json decimal(double value) {
            boolean whole = value == Math.rint(value) && Math.abs(value) < 1e18;
            return !Double.isFinite(value) ? Json.NULL : whole ? Json.of((long) value) : number(Double.toString(value));
        }

        private static Json number(String text) {
            return Json.parse(text.getBytes(UTF_8), 1);
        }
    }
}
