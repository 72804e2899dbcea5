package dev.patchbay.internal.config.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NamePatternTest {
    private final Random random = new Random(7);

    @Test
    void parametersGetWhatAGreedyExpressionWouldGiveThem() {
        int matches = 0;
        for (int round = 0; round < 20_000; round++) {
            String text = text(0, 2)
                    + IntStream.range(0, random.nextInt(3))
                            .mapToObj(i -> "{p" + i + "}" + text(1, 2))
                            .collect(Collectors.joining())
                    + "{last}" + text(0, 2);
            String name = random.nextBoolean()
                    ? text(0, 8)
                    : Pattern.compile("\\{\\w+}").matcher(text).replaceAll(parameter -> text(0, 3));
            Matcher matcher =
                    Pattern.compile(text.replaceAll("\\{\\w+}", "([^/:]+)")).matcher(name);
            List<String> expected = matcher.matches()
                    ? IntStream.rangeClosed(1, matcher.groupCount())
                            .mapToObj(matcher::group)
                            .toList()
                    : null;

            NamePattern.Match match = NamePattern.room(text).match(name);

            assertThat(match == null ? null : match.values())
                    .as("%s on %s", text, name)
                    .isEqualTo(expected);
            matches += match == null ? 0 : 1;
        }
        assertThat(matches).isGreaterThan(1000);
    }

    /** An expression would try every way to split the dashes, and never end. */
    @Test
    void aLongNameThatAlmostFitsIsRefused() {
        NamePattern pattern = NamePattern.path("a route", "/{a}-{b}-{c}-{d}-{e}.json");

        assertThat(pattern.match("/" + "-".repeat(8000) + "/.json")).isNull();
    }

    private String text(int min, int max) {
        return random.ints(random.nextInt(min, max + 1), 0, 8)
                .mapToObj(i -> "aaab--:/".substring(i, i + 1))
                .collect(Collectors.joining());
    }
}
