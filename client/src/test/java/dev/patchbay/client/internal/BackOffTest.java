package dev.patchbay.client.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BackOffTest {
    @Test
    void theDelayDoublesUpToTheLongestAndIsSpreadOut() {
        Map<Integer, Long> fullDelays = Map.of(1, 1000L, 2, 2000L, 3, 4000L, 4, 5000L, Integer.MAX_VALUE, 5000L);

        fullDelays.forEach((attempt, full) -> {
            Set<Long> delays = Stream.generate(
                            () -> Dialer.delayBefore(attempt, Duration.ofSeconds(1), Duration.ofSeconds(5)))
                    .limit(100)
                    .map(Duration::toMillis)
                    .collect(Collectors.toSet());

            assertThat(delays).hasSizeGreaterThan(10).allMatch(delay -> delay >= full / 2 && delay <= full);
        });
    }
}
