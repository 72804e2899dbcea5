package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What one session must get, by the simplest reading of the guarantee. Actions are numbered in their one order. */
final class SessionModel {
    /** An action's place in the history: its number, and the most that can have been written and passed before it. */
    record Mark(int number, long bytes, long millis) {}

    private record Owed(int number, int bytes, boolean optional) {}

    final Set<String> rooms = new TreeSet<>();

    /** Whether the next resume must be a gap. */
    boolean ended;

    private final Deque<Owed> owed = new ArrayDeque<>();

    /** The events that a server may need to replay. Any that precede an event which was read are of no more use. */
    private final Deque<Mark> needed = new ArrayDeque<>();

    /** Joins and leaves. A server may need one until it has stored a later position, which only a seen drop proves. */
    private final Deque<Mark> changes = new ArrayDeque<>();

    private int lastRead;

    void owe(int number, int bytes) {
        owed.add(new Owed(number, bytes, false));
    }

    /** An event that may come at this place on the present link, or never. */
    void allow(int number, int bytes) {
        owed.add(new Owed(number, bytes, true));
    }

    void need(Mark mark) {
        needed.add(mark);
    }

    void changed(Mark mark) {
        changes.add(mark);
    }

    /** The server has stored the session, for a client that had read all that it was sent. */
    void stored() {
        changes.removeIf(mark -> mark.number <= lastRead);
    }

    void forgetAllowed() {
        owed.removeIf(Owed::optional);
    }

    void read(int number) {
        while (!owed.isEmpty() && owed.peek().optional && owed.peek().number != number) {
            owed.remove();
        }
        Owed next = owed.poll();
        assertThat(number).as("the next event").isEqualTo(next == null ? null : (Integer) next.number);
        if (!next.optional) {
            lastRead = number;
            needed.removeIf(mark -> mark.number <= number);
        }
    }

    int owedUpTo(int number) {
        return (int) owed.stream()
                .filter(event -> !event.optional && event.number <= number)
                .count();
    }

    int owedEvents() {
        return owedUpTo(Integer.MAX_VALUE);
    }

    int unreadBytes() {
        return owed.stream().mapToInt(Owed::bytes).sum();
    }

    /** False is a proof that the history still has all that this session needs. */
    boolean mayHaveLost(Mark now, long historyBytes, long keptMillis) {
        return Stream.of(needed.peek(), changes.peek())
                .filter(Objects::nonNull)
                .anyMatch(
                        oldest -> now.bytes - oldest.bytes > historyBytes || now.millis - oldest.millis >= keptMillis);
    }
}
