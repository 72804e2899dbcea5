package dev.patchbay.testkit.internal;

import dev.patchbay.DisconnectReason;
import dev.patchbay.internal.hub.Connection;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.hub.Peer;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.transport.Reservation;
import dev.patchbay.internal.wire.Json;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** One connection of a test client: what the hub sends it, queued for the test's thread. */
final class LocalLink implements Peer, Connection.Wire, Reservation.Source {
    /** Something that reached the client. The question's id is -1 for a plain event. */
    record Arrival(String event, List<Json> arguments, long offset, long questionId) {
        static final Arrival END = new Arrival("(disconnected)", List.of(), 0, -1);

        @Override
        public String toString() {
            return equals(END) ? event : (questionId < 0 ? "'" : "the question '") + event + "' " + arguments;
        }
    }

    /** A test that never reads this many has no use for them, and is told. */
    private static final int MAX_UNREAD = 100_000;

    final BlockingQueue<Arrival> arrivals = new LinkedBlockingQueue<>();

    /** Gets one item: nothing if the client was let in, and else its refusal. */
    final BlockingQueue<Optional<Failure>> admission = new LinkedBlockingQueue<>(1);

    final Connection connection;

    private final boolean vouched;

    /** What waits behind a replay, or null. Owned by the loop. */
    private @Nullable Queue<Arrival> held;

    /** Called on the loop. */
    LocalLink(Hub hub, Loop loop, RequestHead head, boolean vouched) {
        this.vouched = vouched;
        this.connection = hub.open(loop, "testkit", head, this);
    }

    @Override
    public void admitted(Member member) {
        admission.add(Optional.empty());
    }

    @Override
    public void refused(Failure failure) {
        admission.add(Optional.of(failure));
        connection.closed(DisconnectReason.SERVER_DISCONNECTED);
    }

    @Override
    public void deliver(Event event) {
        add(new Arrival(event.name(), event.arguments(), event.offset(), -1));
    }

    @Override
    public boolean ask(Event event, long questionId) {
        add(new Arrival(event.name(), event.arguments(), 0, questionId));
        return true;
    }

    @Override
    public void report(Failure failure) {
        add(new Arrival(Failure.EVENT, List.of(failure.toJson()), 0, -1));
    }

    @Override
    public void dismissed() {
        shut(Closure.DISCONNECTED);
    }

    /** Calls are handed over whole, so there is no reading to stop. */
    @Override
    public void setReading(boolean reading) {}

    @Override
    public boolean vouchesForUser() {
        return vouched;
    }

    @Override
    public void shut(Closure closure) {
        add(Arrival.END);
        connection.closed(closure.reason());
    }

    /** A test client reads all the time, so it is always ready for more. */
    @Override
    public Reservation reserve(Runnable onReady) {
        Queue<Arrival> behind = new ArrayDeque<>();
        held = behind;
        connection.loop().execute(onReady);
        return new Reservation() {
            @Override
            public void fill(Runnable sends) {
                held = null;
                sends.run();
                held = behind;
                connection.loop().execute(() -> {
                    if (held != null) {
                        onReady.run();
                    }
                });
            }

            @Override
            public void complete() {
                held = null;
                behind.forEach(LocalLink.this::add);
            }

            @Override
            public void abandon() {
                held = null;
            }
        };
    }

    private void add(Arrival arrival) {
        Queue<Arrival> queue = held == null ? arrivals : held;
        if (queue.size() < MAX_UNREAD || arrival.equals(Arrival.END)) {
            queue.add(arrival);
        } else if (queue.size() == MAX_UNREAD) {
            queue.add(new Arrival("(too many unread events: the rest were dropped)", List.of(), 0, -1));
        }
    }
}
