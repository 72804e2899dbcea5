package dev.patchbay.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.annotation.JsonValue;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** The ways round Jackson must give what Jackson gives. */
class ShortcutsTest {
    private static final JsonMapper JACKSON = JsonBinder.strictMapper();

    @Provide
    Arbitrary<Object> values() {
        return Samples.values(3, false).filter(value -> JACKSON.writeValueAsBytes(value).length < 400);
    }

    @Provide
    Arbitrary<String> text() {
        return Samples.text();
    }

    @Property(seed = "1", tries = 1000)
    void readingGivesWhatJacksonReads(@ForAll("values") Object value, @ForAll boolean pretty) {
        String text = (pretty ? JACKSON.writerWithDefaultPrettyPrinter() : JACKSON.writer()).writeValueAsString(value);

        assertThat(read(Samples.BINDER, text)).isEqualTo(JACKSON.readValue(text, Object.class));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0",
                "-0",
                "-0.0",
                "2147483647",
                "2147483648",
                "-2147483648",
                "-2147483649",
                "999999999999999999",
                "1e3",
                "1E-2",
                "1e999",
                "null",
                "\"é\\\\\\\"\\n\"",
                "[ [ ] ,{ } , true,false ,null]",
                "{\"b\":1,\"a\":2,\"b\":3}",
                "{\",\":\":\",\"\":\"]\"}"
            })
    void commonValuesAreReadWithoutJackson(String text) {
        Object expected = JACKSON.readValue(text, Object.class);

        Object read = PlainReader.read(parse(text));

        assertThat(read).isEqualTo(expected);
        assertThat(String.valueOf(read)).isEqualTo(String.valueOf(expected));
    }

    @ParameterizedTest
    @ValueSource(strings = {"9223372036854775807", "[9223372036854775808]", "-99999999999999999999", "{\"\\u00e9\":1}"})
    void unusualValuesGoToJackson(String text) {
        assertThat(PlainReader.read(parse(text))).isSameAs(PlainReader.UNUSUAL);
        assertThat(read(Samples.BINDER, text)).isEqualTo(JACKSON.readValue(text, Object.class));
    }

    @Property(seed = "2", tries = 1000)
    void writingGivesWhatJacksonReadsBack(@ForAll("values") Object value) {
        assertThat(JACKSON.readValue(PlainWriter.write(value).toString(), Object.class))
                .isEqualTo(value);
    }

    @ParameterizedTest
    @MethodSource
    void writingSpellsAsJacksonDoes(Object value) {
        assertThat(Samples.BINDER.write(value)).hasToString(JACKSON.writeValueAsString(value));
    }

    static Stream<?> writingSpellsAsJacksonDoes() {
        return Stream.of(
                        "\b\f\n\r\t\"\\/é",
                        List.of(
                                0,
                                9,
                                10,
                                -1,
                                999_999_999_999_999_999L,
                                1_000_000_000_000_000_000L,
                                Long.MAX_VALUE,
                                Long.MIN_VALUE),
                        List.of(1.5, Double.NaN),
                        Map.of(1, 2),
                        Map.of("list", new Tally()))
                .map(value -> arguments(value));
    }

    @Test
    void aCycleIsAnError() {
        List<Object> cycle = new ArrayList<>();
        cycle.add(cycle);

        assertThatThrownBy(() -> Samples.BINDER.write(cycle)).hasMessageContaining("nesting depth");
    }

    @Test
    void anApplicationsMapperSeesEveryValue() {
        JsonMapper own = JsonMapper.builder()
                .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
                .enable(SerializationFeature.WRITE_SINGLE_ELEM_ARRAYS_UNWRAPPED)
                .build();
        JsonBinder binder = new JsonBinder(
                own, Samples.Holder.class, (json, same) -> new Samples.Holder(json), Samples.Holder::json);

        assertThat(read(binder, "0.1")).isEqualTo(new BigDecimal("0.1"));
        assertThat(binder.write(List.of(1))).hasToString("1");
    }

    @Property(seed = "3", tries = 5000)
    void aNameIsItsText(@ForAll("text") String text) {
        assertThat(Json.of(text).name()).isEqualTo(text);
        assertThat(Json.of(text).name()).isEqualTo(text);
    }

    @Test
    void aNameIsMadeOnceAndNotMistakenForOneWithTheSameHash() {
        assertThat(parse("\"Aa\"").name()).isSameAs(parse("\"Aa\"").name());
        assertThat(parse("\"BB\"").name()).isEqualTo("BB");
    }

    private static Object read(JsonBinder binder, String text) {
        return binder.read(parse(text), binder.readerFor(Object.class));
    }

    private static Json parse(String text) {
        return Json.parse(text.getBytes(UTF_8), 8);
    }

    static final class Tally extends ArrayList<String> {
        @JsonValue
        String summary() {
            return size() + " items";
        }
    }
}
