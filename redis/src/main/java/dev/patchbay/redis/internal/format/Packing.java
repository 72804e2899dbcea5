package dev.patchbay.redis.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import org.msgpack.core.MessageBufferPacker;
import org.msgpack.core.MessagePack;
import org.msgpack.core.MessagePacker;
import org.msgpack.core.MessageUnpacker;
import org.msgpack.value.Value;

/** MessagePack as Redis's Lua reads and writes it, which has one type for both text and bytes. */
public final class Packing {
    /** Bytes that are MessagePack already. */
    @SuppressWarnings("ArrayRecordComponent") // Handed over, never compared.
    public record Packed(byte[] bytes) {}

    /** The default of 8 KiB would be allocated for every small operation. */
    private static final MessagePack.PackerConfig SMALL = new MessagePack.PackerConfig().withBufferSize(256);

    private Packing() {}

    /** Packs an array of strings, byte arrays, whole numbers, booleans, collections of these, and packed values. */
    public static byte[] pack(Object... values) {
        try (MessageBufferPacker packer = SMALL.newBufferPacker()) {
            write(packer, List.of(values));
            return packer.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<Value> unpack(byte[] bytes) {
        try (MessageUnpacker unpacker = MessagePack.newDefaultUnpacker(bytes)) {
            return list(unpacker.unpackValue());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<Value> list(Value value) {
        return value.asArrayValue().list();
    }

    public static byte[] bytes(Value value) {
        return value.asRawValue().asByteArray();
    }

    public static String text(Value value) {
        return new String(bytes(value), UTF_8);
    }

    static List<String> texts(Value value) {
        return list(value).stream().map(Packing::text).toList();
    }

    public static long number(Value value) {
        return value.asIntegerValue().asLong();
    }

    public static boolean flag(Value value) {
        return value.asBooleanValue().getBoolean();
    }

    private static void write(MessagePacker packer, Object value) throws IOException {
        if (value instanceof String text) {
            write(packer, text.getBytes(UTF_8));
        } else if (value instanceof byte[] bytes) {
            packer.packRawStringHeader(bytes.length).writePayload(bytes);
        } else if (value instanceof Packed packed) {
            packer.writePayload(packed.bytes);
        } else if (value instanceof Boolean flag) {
            packer.packBoolean(flag);
        } else if (value instanceof Collection<?> items) {
            packer.packArrayHeader(items.size());
            for (Object item : items) {
                write(packer, item);
            }
        } else {
            packer.packLong(((Number) value).longValue());
        }
    }
}
