package dev.patchbay.internal.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.wire.Frame;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OutboxTest {
    private final Queue<Runnable> jobs = new ArrayDeque<>();
    private final Loop loop = new Loop(0, jobs::add, () -> true, () -> 0);
    private final List<String> writes = new ArrayList<>();
    private boolean writable = true;
    private final Sink sink = new Sink() {
        @Override
        public boolean isWritable() {
            return writable;
        }

        @Override
        public void write(Outbox from) {
            writes.add(Stream.generate(from::poll)
                    .takeWhile(Objects::nonNull)
                    .map(frame -> new String(frame.bytes(), frame.payloadStart(), 1, UTF_8))
                    .collect(Collectors.joining()));
        }

        @Override
        public void close(Closure closure) {
            writes.add("closed");
        }
    };
    private final Outbox outbox = new Outbox(loop, sink, 4000, null, limit -> writes.add("overflow"));

    @Test
    void aTurnsMessagesLeaveInOneWrite() {
        Stream.of("a", "b", "c").map(Frame::text).forEach(outbox::send);
        endTurn();

        assertThat(writes).containsExactly("abc");
    }

    @Test
    void aTurnKeepsOnlySoMuchForAllItsConnections() {
        IntStream.range(0, 1000).forEach(n -> Outbox.paced(loop, sink).send(Frame.text("a".repeat(10_000))));
        assertThat(writes).hasSizeBetween(750, 850);
        endTurn();
        writes.clear();

        Frame shared = Frame.text("b".repeat(10_000));
        IntStream.range(0, 1000).forEach(n -> Outbox.paced(loop, sink).send(shared));
        assertThat(writes).isEmpty();
    }

    @Test
    void volatileMessagesMakeWayForOthers() {
        writable = false;
        outbox.send(Frame.text("v".repeat(800)).asDroppable());
        outbox.send(Frame.text("w".repeat(800)).asDroppable());
        outbox.send(Frame.text("a".repeat(1800)));
        outbox.send(Frame.text("b".repeat(1800)));
        writable = true;
        endTurn();

        assertThat(writes).containsExactly("ab");
    }

    @Test
    void nothingFollowsAMessageThatDidNotFit() {
        writable = false;
        Stream.of("a".repeat(3000), "b".repeat(3000), "c").map(Frame::text).forEach(outbox::send);
        writable = true;
        endTurn();

        assertThat(writes).containsExactly("overflow");
    }

    @Test
    void closingWaitsForWhatIsQueued() {
        writable = false;
        outbox.send(Frame.text("a"));
        outbox.close(Closure.STOPPING);
        assertThat(writes).isEmpty();

        writable = true;
        outbox.flush();
        assertThat(writes).containsExactly("a", "closed");
    }

    @Test
    void aReservationIsFilledAsTheSinkTakesItAndOnlyHeartbeatsPassIt() {
        AtomicInteger asked = new AtomicInteger();
        outbox.send(Frame.text("a"));
        Reservation place = outbox.reserve(asked::incrementAndGet);
        outbox.send(Frame.text("z"));
        endTurn();
        writable = false;
        place.fill(() -> List.of("b", "c".repeat(5000)).forEach(text -> outbox.send(Frame.text(text))));
        outbox.send(Frame.text("y"));
        endTurn();
        assertThat(asked).hasValue(1);

        writable = true;
        outbox.flush();
        outbox.sendHeartbeat(Frame.text("h"), 0);
        assertThat(asked).hasValue(2);
        place.complete();
        endTurn();

        assertThat(writes).containsExactly("a", "bc", "h", "zy");
    }

    @Test
    void nothingPassesAReservationThatIsAbandoned() {
        Reservation place = outbox.reserve(() -> {});
        outbox.send(Frame.text("z"));

        place.abandon();
        outbox.send(Frame.text("y"));
        outbox.close(Closure.OUT_OF_STEP);

        assertThat(writes).containsExactly("closed");
    }

    @Test
    void anEventIsEncodedOnceForAllItsRecipients() {
        AtomicInteger encodings = new AtomicInteger();
        Event.Encoder encoder = (event, namespace) -> Frame.text(String.valueOf(encodings.incrementAndGet()));
        Event event = new Event("news", List.of(), false);

        IntStream.range(0, 3).forEach(recipient -> outbox.send(event.frames(encoder, "/")));
        endTurn();

        assertThat(writes).containsExactly("111");
    }

    private void endTurn() {
        while (!jobs.isEmpty()) {
            jobs.remove().run();
        }
    }
}
