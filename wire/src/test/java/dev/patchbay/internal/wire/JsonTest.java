package dev.patchbay.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

class JsonTest {
    private static final JsonMapper JACKSON = JsonMapper.builder().build();

    @Provide
    Arbitrary<Object> values() {
        return Samples.values(3, false);
    }

    @Provide
    Arbitrary<String> text() {
        return Samples.text();
    }

    @Property(seed = "1", tries = 3000)
    void acceptsExactlyWhatJacksonAccepts(@ForAll("values") Object value, @ForAll long seed, @ForAll boolean pretty) {
        byte[] text = (pretty ? JACKSON.writerWithDefaultPrettyPrinter() : JACKSON.writer()).writeValueAsBytes(value);
        byte[] damaged = Samples.damage(text, seed);

        assertThat(accepts(text)).isTrue();
        assertThat(accepts(damaged)).as(new String(damaged, UTF_8)).isEqualTo(jacksonAccepts(damaged));
    }

    @Property(seed = "2", tries = 500)
    void takingAValueApartGivesWhatJacksonReads(@ForAll("values") Object value) {
        byte[] text = JACKSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(value);

        assertThat(takeApart(Json.parse(text, 8))).isEqualTo(JACKSON.readValue(text, Object.class));
    }

    @Property(seed = "3", tries = 500)
    void anyTextSurvivesQuoting(@ForAll("text") String text, @ForAll char last) {
        Json quoted = Json.of(text + last + "\ud83d");

        assertThat(JACKSON.readValue(quoted.toString(), String.class)).isEqualTo(text + last + "\ud83d");
        assertThat(quoted.string()).isEqualTo(text + last + "\ud83d");
    }

    @Property(seed = "4", tries = 3000)
    void utf8IsValidExactlyWhenTheJdkSaysSo(@ForAll("text") String text, @ForAll long seed) {
        byte[] bytes = Samples.damage(("\u0800\ud7ff\ud800\udc00\udbff\udfff" + text).getBytes(UTF_8), seed);

        assertThat(Utf8.isValid(bytes, 0, bytes.length)).isEqualTo(decode(bytes) != null);
    }

    @ParameterizedTest
    @ValueSource(strings = {"c080", "e09fbf", "eda080", "f08fbfbf", "f4908080", "f5808080", "80", "e4bd"})
    void overlongSurrogateAndCutSequencesAreNotUtf8(String hex) {
        byte[] bytes = HexFormat.of().parseHex(hex);

        assertThat(Utf8.isValid(bytes, 0, bytes.length)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aByteOrderMarkNamesTheEncoding(String encoding) throws IOException {
        assertThat(Json.parse("\ufeff[\"你\"]".getBytes(encoding), 1)).hasToString("[\"你\"]");
    }

    @Test
    void depthIsBoundedBeforeTheStackIs() {
        assertThatThrownBy(() -> Json.parse("[".repeat(1_000_000).getBytes(UTF_8), 128))
                .hasMessage("JSON is nested too deeply");
    }

    @Test
    void aBuilderKeepsBinaryPartsAndTextWiresGetBase64() {
        Json built = Json.object()
                .put("a", Json.array(List.of(Json.of(-7), Json.of(new byte[] {1, 2}))))
                .build();

        assertThat(built).hasToString("{\"a\":[-7,\"AQI=\"]}");
        assertThat(built.field("a").elements().get(1).compact().binary()).containsExactly(1, 2);
    }

    private static Object takeApart(Json json) {
        return switch (json.kind()) {
            case ARRAY -> json.elements().stream().map(JsonTest::takeApart).toList();
            case OBJECT -> {
                Map<String, Object> fields = new HashMap<>();
                json.fields().forEach((key, value) -> fields.put(key, takeApart(value)));
                yield fields;
            }
            case STRING -> json.string();
            default -> JACKSON.readValue(json.toString(), Object.class);
        };
    }

    private static boolean accepts(byte[] text) {
        try {
            Json.parse(text, 0, text.length, 64);
            return true;
        } catch (WireException refused) {
            return false;
        }
    }

    private static boolean jacksonAccepts(byte[] bytes) {
        String text = decode(bytes);
        try {
            return text != null && !JACKSON.readTree(text).isMissingNode();
        } catch (JacksonException refused) {
            return false;
        }
    }

    private static String decode(byte[] bytes) {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException invalid) {
            return null;
        }
    }

    @Test
    void theElementsOfALongArrayAreWhatAShortOnesWouldBe() {
        List<Json> kinds = List.of(
                Json.of("é, "),
                Json.of(7),
                Json.of(new byte[] {1}),
                Json.NULL,
                Json.object().put("a", Json.of(new byte[] {2})).build());
        List<Json> elements = IntStream.range(0, 2_000)
                .mapToObj(n -> kinds.get(n % kinds.size()))
                .toList();
        String spaced = "[ " + "\"é, \" ,\n\t[1, 2] , ".repeat(1_000) + "0 ]";

        assertThat(Json.array(elements).elements())
                .map(Json::toString)
                .isEqualTo(elements.stream().map(Json::toString).toList());
        assertThat(Json.parse(spaced.getBytes(UTF_8), 2).elements())
                .map(Json::toString)
                .hasSize(2_001)
                .containsOnly("\"é, \"", "[1, 2]", "0");
    }
}
