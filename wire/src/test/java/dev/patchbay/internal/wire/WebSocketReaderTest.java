package dev.patchbay.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WebSocketReaderTest {
    @Provide
    Arbitrary<List<String>> messages() {
        return Samples.text().list().ofMaxSize(4);
    }

    @Property(seed = "1", tries = 200)
    void inputMayBeSplitAtAnyByte(@ForAll("messages") List<String> messages, @ForAll long seed) {
        List<String> expected = new ArrayList<>();
        byte[] stream = fragment(messages, new Random(seed), expected);

        for (int split = 0; split <= stream.length; split++) {
            assertThat(read(stream, split, stream.length)).isEqualTo(expected);
        }
        assertThat(read(stream, IntStream.rangeClosed(0, stream.length).toArray()))
                .isEqualTo(expected);
    }

    @Property(seed = "2", tries = 1000)
    void damagedInputGivesTheSameOutcomeWhereverItIsSplit(
            @ForAll("messages") List<String> messages, @ForAll long seed) {
        byte[] stream = Samples.damage(fragment(messages, new Random(seed), new ArrayList<>()), seed);

        assertThat(read(stream, IntStream.rangeClosed(0, stream.length).toArray()))
                .isEqualTo(read(stream, stream.length));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 125, 126, 65_535, 65_536, 100_000})
    void readsWhatFrameWritesAtEachLengthBoundary(int length) {
        Frame frame = Frame.text("x".repeat(length));
        int header = frame.payloadStart() - frame.start();
        byte[] masked = ByteBuffer.allocate(header + 4 + length)
                .put(frame.bytes(), frame.start(), header)
                .putInt(0)
                .put(Samples.payload(frame))
                .array();
        masked[1] |= (byte) 0x80;

        assertThat(header).isEqualTo(length < 126 ? 2 : length < 65_536 ? 4 : 10);
        assertThat(read(masked, masked.length / 3, masked.length)).containsExactly("text " + "x".repeat(length));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            8100                             | a client's frames must be masked
            c180                             | a frame has a reserved bit set
            8380                             | unknown frame opcode 3
            8080                             | a continuation frame continues nothing
            0180000000008180                 | a message began inside another
            0980                             | a control frame is fragmented
            89fe007e00000000                 | a control frame is longer than 125 bytes
            82ffffffffffffffffff00000000     | a frame has a negative length
            82ff00000000000186a100000000     | a message is too large
            0281000000000080ff00000000000186a000000000 | a message is too large
            818100000000ff                   | a text frame is not UTF-8
            88820000000003ed                 | a close frame has a code that may not be sent
            """)
    void brokenFramesAreNamed(String hex, String fault) {
        byte[] stream = HexFormat.of().parseHex(hex);

        assertThat(read(stream, stream.length)).containsExactly("fault " + fault);
    }

    @Test
    void aCloseReasonIsCutBetweenCharacters() {
        byte[] payload = Samples.payload(Frame.close(1008, "x" + "你".repeat(50)));

        assertThat(new String(payload, 2, payload.length - 2, UTF_8)).isEqualTo("x" + "你".repeat(40));
    }

    /** Sends each message in random fragments, with pings between them. */
    private static byte[] fragment(List<String> messages, Random random, List<String> expected) {
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        for (String message : messages) {
            byte[] payload = message.getBytes(UTF_8);
            boolean binary = random.nextBoolean();
            int opcode = binary ? 2 : 1;
            int at = 0;
            while (random.nextBoolean()) {
                int end = at + random.nextInt(payload.length - at + 1);
                stream.writeBytes(frame(opcode, Arrays.copyOfRange(payload, at, end), random));
                stream.writeBytes(frame(0x89, "between".getBytes(UTF_8), random));
                expected.add("ping between");
                opcode = 0;
                at = end;
            }
            stream.writeBytes(frame(0x80 | opcode, Arrays.copyOfRange(payload, at, payload.length), random));
            expected.add((binary ? "binary " : "text ") + message);
        }
        stream.writeBytes(frame(0x88, new byte[] {3, (byte) 232}, random));
        expected.add("close 1000");
        return stream.toByteArray();
    }

    private static byte[] frame(int firstByte, byte[] payload, Random random) {
        ByteBuffer frame = ByteBuffer.allocate(14 + payload.length).put((byte) firstByte);
        if (payload.length < 126) {
            frame.put((byte) (0x80 | payload.length));
        } else {
            frame.put((byte) 0xfe).putShort((short) payload.length);
        }
        byte[] mask = new byte[4];
        random.nextBytes(mask);
        frame.put(mask);
        IntStream.range(0, payload.length).forEach(i -> frame.put((byte) (payload[i] ^ mask[i % 4])));
        return Arrays.copyOf(frame.array(), frame.position());
    }

    private static List<String> read(byte[] stream, int... ends) {
        List<String> seen = new ArrayList<>();
        WebSocketReader reader = new WebSocketReader(new Recorder(seen), 100_000, false);
        int at = 0;
        try {
            for (int end : ends) {
                reader.read(ByteBuffer.wrap(stream, at, end - at));
                at = end;
            }
        } catch (WireException fault) {
            seen.add("fault " + fault.getMessage());
        }
        return seen;
    }

    private record Recorder(List<String> seen) implements WebSocketReader.Listener {
        @Override
        public void onMessage(byte[] payload, boolean binary) {
            seen.add((binary ? "binary " : "text ") + new String(payload, UTF_8));
        }

        @Override
        public void onPing(byte[] payload) {
            seen.add("ping " + new String(payload, UTF_8));
        }

        @Override
        public void onPong() {
            seen.add("pong");
        }

        @Override
        public void onClose(int code) {
            seen.add("close " + code);
        }
    }
}
