package dev.patchbay.internal.broker.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.internal.broker.History;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Target;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MemoryJournalTest {
    private final MemoryJournal journal = new MemoryJournal(new Scope.Journal("/t/{id}", 60_000, 64 << 20));
    private long top;

    @Test
    void aResumeTouchesNoEntryOfOtherRooms() {
        AtomicInteger looks = new AtomicInteger();
        List<String> watched = new AbstractList<>() {
            @Override
            public String get(int index) {
                looks.incrementAndGet();
                return "theirs";
            }

            @Override
            public int size() {
                return 1;
            }
        };
        for (int n = 0; n < 90_000; n++) {
            emit(journal, "/t/1", n % 30_000 == 0 ? Target.of("ours") : new Target(false, watched, List.of()));
        }
        looks.set(0);

        History.Missed missed = journal.missed("/t/1", List.of("", "ours"), 0, top);
        History.Page page = journal.page("/t/1", List.of("", "ours"), 0, top);

        assertThat(missed).isEqualTo(new History.Missed(List.of(), 0, top));
        assertThat(page.entries()).extracting(History.Entry::offset).containsExactly(1L, 30_001L, 60_001L);
        assertThat(page.through()).isEqualTo(top);
        assertThat(journal.missed("/t/1", List.of("", "ours"), 60_001, top).nothing())
                .isTrue();
        assertThat(looks).hasValue(0);
    }

    @Test
    void pagesGiveEachEventOnceAndInOrder() {
        Random random = new Random(3);
        List<Long> expected = new ArrayList<>();
        for (int n = 0; n < 3_000; n++) {
            List<String> keys =
                    random.ints(2, 0, 5).mapToObj(room -> "r" + room).toList();
            emit(journal, "/t/1", new Target(false, keys, List.of()));
            if (keys.contains("r0") || keys.contains("r1")) {
                expected.add(top);
            }
        }

        List<Long> read = new ArrayList<>();
        for (long after = 0; after < top; ) {
            History.Page page = journal.page("/t/1", List.of("r0", "r1"), after, top);
            assertThat(page.entries()).hasSizeLessThanOrEqualTo(History.PAGE_EVENTS);
            page.entries().forEach(entry -> read.add(entry.offset()));
            after = page.through();
        }

        assertThat(read).isEqualTo(expected);
    }

    @Test
    void aNeighbourWithMoreKeysThanCanBeToldApartSpoilsOnlyItsOwnNamespace() {
        MemoryJournal small = new MemoryJournal(new Scope.Journal("/t/{id}", 60_000, 10_000));

        IntStream.range(0, 30_000).forEach(n -> emit(small, "/t/busy", Target.of("r" + n)));

        assertThat(small.page("/t/quiet", List.of("r0"), 0, top)).isNotNull();
        assertThat(small.page("/t/busy", List.of("r0"), 0, top))
                .as("a floor that was forgotten")
                .isNull();
        assertThat(small.page("/t/busy", List.of("r25000"), 25_000, top)).isNull();
        assertThat(small.page("/t/busy", List.of("r25000"), 25_001, top)).isNotNull();
    }

    private void emit(MemoryJournal to, String namespace, Target target) {
        to.append(namespace, new History.Entry(++top, target, new Action.Emit(new Event("n", List.of(), false))), 0);
    }
}
