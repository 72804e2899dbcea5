package dev.patchbay.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SocketIoCodecTest {
    @Provide
    Arbitrary<List<Object>> arguments() {
        return Samples.values(2, true).list().ofMaxSize(3);
    }

    @Property(seed = "1", tries = 1000)
    void anEventSurvivesEveryPollingFormat(
            @ForAll("arguments") List<Object> arguments,
            @ForAll PollingBody format,
            @ForAll boolean inRoot,
            @ForAll @LongRange(min = -1, max = 999_999_999_999_999L) long ackId) {
        String namespace = inRoot ? "/" : "/队/😀";
        byte[] body = body(format, namespace, ackId, arguments);

        List<SocketIoPacket> packets = decode(format, body);

        assertThat(packets).hasSize(2).allSatisfy(packet -> {
            assertThat(packet.namespace()).isEqualTo(namespace);
            assertThat(packet.ackId()).isEqualTo(ackId);
            Object bound = Samples.BINDER.read(
                    Json.array(packet.values().subList(1, packet.values().size())),
                    Samples.BINDER.readerFor(Object.class));
            assertThat(bound).usingRecursiveComparison().isEqualTo(arguments);
        });
    }

    @Property(seed = "2", tries = 3000)
    void damagedInputIsReadOrRefusedAndNeverCrashes(
            @ForAll("arguments") List<Object> arguments, @ForAll PollingBody format, @ForAll long seed) {
        byte[] damaged = Samples.damage(body(format, "/n", 5, arguments), seed);

        Throwable thrown = catchThrowable(() -> decode(format, damaged));

        assertThat(thrown == null || thrown instanceof WireException)
                .as(String.valueOf(thrown))
                .isTrue();
    }

    @Property(seed = "3", tries = 100)
    void aBodyCutAtAnyByteNeverGivesAWrongPacket(@ForAll("arguments") List<Object> arguments, @ForAll boolean binary) {
        PollingBody format = binary ? PollingBody.V3_BINARY : PollingBody.V3_TEXT;
        byte[] body = body(format, "/", -1, arguments);
        String whole = decode(format, body).get(0).toString();

        for (int length = 0; length < body.length; length++) {
            try {
                assertThat(decode(format, Arrays.copyOf(body, length)))
                        .hasSizeLessThan(2)
                        .allMatch(packet -> packet.toString().equals(whole));
            } catch (WireException refused) {
                assertThat(refused).hasMessageContaining("Engine.IO 3 packet");
            }
        }
    }

    /** F6. */
    @Test
    void version3CountsLengthsAsJavaScriptDoes() {
        assertThat(new String(PollingBody.V3_TEXT.encode(List.of(Frame.text("4你😀"), Frame.text("2"))), UTF_8))
                .isEqualTo("4:4你😀1:2");
    }

    @Test
    void textThatSpellsAPlaceholderStaysText() {
        String spelled = "{\"_placeholder\":true,\"num\":0}";
        SocketIoDecoder decoder = new SocketIoDecoder(1000, 8, 2);
        decoder.text(("51-[\"e\"," + Json.of(spelled) + ",{ \"num\": 0, \"_placeholder\": true }]").getBytes(UTF_8), 0);

        List<Json> values = decoder.binary(new byte[] {9}).values();

        assertThat(values.get(1).string()).isEqualTo(spelled);
        assertThat(values.get(2).binary()).containsExactly(9);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            9                           | unknown Socket.IO packet type
            2{}                         | invalid JSON: expected an array at byte 0
            2[]                         | an event does not begin with its name
            2[null]                     | an event does not begin with its name
            21234567890123456["e"]      | a number in a packet's header is too long
            3[1]                        | an ack has no id
            0[]                         | a connect packet's payload is not an object
            5["e"]                      | a binary packet does not say how many attachments it has
            53-["e"]                    | a packet has too many attachments
            2["e"]                      | binary data arrived that no packet announced
            51-["e"]                    | an attachment has no placeholder
            51-["e",{"_placeholder":true,"num":1}] | a placeholder names no attachment, or one that is taken
            51-["e",{"_placeholder":true,"num":0},{"_placeholder":true,"num":0}] | a placeholder names no attachment, or one that is taken
            52-["e"]                    | a packet with its attachments is too large
            """)
    void brokenPacketsAreNamed(String packet, String fault) {
        SocketIoDecoder decoder = new SocketIoDecoder(1000, 8, 2);

        assertThatThrownBy(() -> {
                    decoder.text(packet.getBytes(UTF_8), 0);
                    decoder.binary(new byte[600]);
                    decoder.binary(new byte[600]);
                })
                .hasMessage(fault);
    }

    /** A body that holds the same event twice. */
    private static byte[] body(PollingBody format, String namespace, long ackId, List<Object> arguments) {
        List<Json> values = Stream.concat(Stream.of("event"), arguments.stream())
                .map(Samples.BINDER::write)
                .toList();
        Frame frames = new SocketIoPacket(PacketType.EVENT, namespace, ackId, values)
                .encode(format == PollingBody.V4 ? EngineVersion.V4 : EngineVersion.V3);
        return format.encode(List.of(frames, frames));
    }

    private static List<SocketIoPacket> decode(PollingBody format, byte[] body) {
        SocketIoDecoder decoder = new SocketIoDecoder(1_000_000, 16, 100);
        List<PollingBody.Packet> packets = new ArrayList<>();
        format.decode(body, packets::add);
        return packets.stream()
                .map(packet -> packet.binary() ? decoder.binary(packet.bytes()) : decoder.text(packet.bytes(), 1))
                .filter(Objects::nonNull)
                .toList();
    }
}
