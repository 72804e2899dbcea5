package dev.patchbay.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TimerWheelTest {
    @Test
    void everyTimerFiresOnceAtTheFirstAdvancePastItsDeadline() {
        Random random = new Random(42);
        AtomicLong now = new AtomicLong(-50_000);
        TimerWheel wheel = new TimerWheel(now.get());
        Map<Integer, Long> deadlines = new HashMap<>();
        List<Timer> timers = IntStream.range(0, 200)
                .mapToObj(id -> new Timer(
                        wheel,
                        () -> deadlines.compute(
                                id,
                                (key, deadline) -> deadline != null && deadline <= now.get()
                                        ? null
                                        : Long.valueOf(Long.MIN_VALUE))))
                .toList();

        for (int step = 0; step < 20_000; step++) {
            int id = random.nextInt(timers.size());
            if (random.nextInt(5) == 0) {
                timers.get(id).cancel();
                deadlines.remove(id);
            } else {
                deadlines.put(id, now.get() + random.nextInt(1 << random.nextInt(18)) - 5);
                timers.get(id).setAt(deadlines.get(id));
            }
            wheel.advance(now.addAndGet(random.nextInt(1 << random.nextInt(step % 100 == 0 ? 18 : 7))));

            // A timer that fired early or twice has left a deadline in the far past.
            assertThat(deadlines.values()).allMatch(deadline -> deadline > now.get());
        }
    }
}
