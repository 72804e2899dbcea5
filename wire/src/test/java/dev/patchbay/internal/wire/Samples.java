package dev.patchbay.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/** Generators and helpers that the codecs' property tests share. */
final class Samples {
    /** Stands for the application's unbound payload type. */
    record Holder(Json json) {}

    static final JsonBinder BINDER =
            new JsonBinder(JsonBinder.strictMapper(), Holder.class, (json, binder) -> new Holder(json), Holder::json);

    private Samples() {}

    static Arbitrary<String> text() {
        return Arbitraries.of(
                        "a",
                        "plain text",
                        " ",
                        "\"",
                        "\\",
                        "\n",
                        "\u001e",
                        "\u0000",
                        "é",
                        "你",
                        "😀",
                        "{",
                        "}",
                        ":",
                        "1",
                        "_placeholder")
                .list()
                .ofMaxSize(12)
                .map(parts -> String.join("", parts));
    }

    static Arbitrary<byte[]> bytes() {
        return Arbitraries.bytes().array(byte[].class).ofMaxSize(40);
    }

    /** Java values that stand for JSON: maps, lists, strings, numbers, booleans and, if asked, byte arrays. */
    static Arbitrary<Object> values(int depth, boolean binary) {
        List<Arbitrary<?>> kinds = new ArrayList<>(
                List.of(text(), Arbitraries.integers(), Arbitraries.doubles(), Arbitraries.of(true, false)));
        if (binary) {
            kinds.add(bytes());
        }
        if (depth > 0) {
            Arbitrary<Object> inner = values(depth - 1, binary).injectNull(0.1);
            kinds.add(inner.list().ofMaxSize(4));
            kinds.add(Arbitraries.maps(text(), inner).ofMaxSize(4));
        }
        return Arbitraries.oneOf(kinds);
    }

    static byte[] payload(Frame frame) {
        return Arrays.copyOfRange(frame.bytes(), frame.payloadStart(), frame.end());
    }

    /** The bytes with a few of them changed, dropped or added. */
    static byte[] damage(byte[] bytes, long seed) {
        Random random = new Random(seed);
        byte[] likely = "\"\\{}[],:-+.0159eEtfnub \n\u001e".getBytes(UTF_8);
        ByteArrayOutputStream damaged = new ByteArrayOutputStream();
        for (byte value : bytes) {
            int roll = random.nextInt(bytes.length * 3);
            if (roll == 0 || roll == 1) {
                damaged.write(random.nextInt(4) == 0 ? random.nextInt(256) : likely[random.nextInt(likely.length)]);
            }
            if (roll != 1 && roll != 2) {
                damaged.write(value);
            }
        }
        return damaged.toByteArray();
    }
}
