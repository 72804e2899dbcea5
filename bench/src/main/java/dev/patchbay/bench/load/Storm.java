package dev.patchbay.bench.load;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Socket.IO clients in rooms of ten that drop, miss events, and all come back at once. The methods block, are for a thread
 * other than the loop, and are called in the order they stand in.
 */
public final class Storm implements AutoCloseable {
    /** Events that were replayed, clients that were told of a gap, and events that were skipped or came again. */
    public record Tally(long replayed, long gaps, long holes, long repeats) {
        private Tally plus(Tally other) {
            return new Tally(
                    replayed + other.replayed, gaps + other.gaps, holes + other.holes, repeats + other.repeats);
        }
    }

    /** The time is from the first attempt to connect until the last client has its last missed event. */
    public record Outcome(Duration untilAllBack, Tally tally) {}

    private static final int ROOM_SIZE = 10;

    /** What a history counts for an event beside its payload, roughly. */
    private static final int ENTRY_BYTES = 300;

    /** What has not come this long after the last event was sent is a hole. */
    private static final int PATIENCE_SECONDS = 60;

    private static final Duration POLL = Duration.ofMillis(100);
    private static final Pattern ONE_CLIENT = Pattern.compile("\"clients\":1\\b");

    private final int port;
    private final Schedule schedule;
    private final List<Follower> followers;
    private final Network network = new Network(null);
    private final Client publisher = new Client(Dialect.SOCKET_IO);

    /** The events that the clients miss weigh about so many bytes in the server's history. */
    public Storm(int port, int clients, long missedBytes) {
        int rooms = (clients + ROOM_SIZE - 1) / ROOM_SIZE;
        int events = (int) (missedBytes / (Payloads.numbered(0).length() + ENTRY_BYTES));
        this.port = port;
        this.schedule = Schedule.of(rooms, events);
        this.followers = IntStream.range(0, clients)
                .mapToObj(client -> new Follower(schedule, client / ROOM_SIZE))
                .toList();
    }

    /** The clients get one event, for its offset, and their sockets then close with no goodbye. */
    public void connectAndDrop() {
        network.await(() -> publisher.connect(network, port));
        try (Crowd first = new Crowd(List.of(port), null)) {
            first.inTurns(followers.size(), index -> followers.get(index).connect(first.network, port));
            publish(0);
            first.network.await(() -> all(follower -> follower.started));
        }
        awaitOnlyThePublisher();
    }

    public void publishMissedEvents() {
        for (int step = 1; step <= schedule.missed(); step++) {
            publish(step);
        }
    }

    /** The live event goes out once all are let in, so it must wait behind any replay that is still under way. */
    public Outcome resume() {
        long start = System.nanoTime();
        network.await(() -> all(follower -> follower.resume(network, port)));
        publish(schedule.lastStep());
        network.await(
                () -> all(follower -> follower.finished).completeOnTimeout(null, PATIENCE_SECONDS, TimeUnit.SECONDS));
        return network.await(() -> CompletableFuture.completedFuture(outcomeSince(start)));
    }

    @Override
    public void close() {
        network.close();
    }

    /** Or the missed events would also be written to the dead sockets. */
    private void awaitOnlyThePublisher() {
        long polls = Duration.ofSeconds(PATIENCE_SECONDS).dividedBy(POLL);
        while (!ONE_CLIENT
                .matcher(network.await(() -> publisher.ask("stats", "null")))
                .find()) {
            if (polls-- == 0) {
                throw new IllegalStateException("the server has not noticed that its clients dropped");
            }
            network.pause(POLL);
        }
    }

    private void publish(int step) {
        network.await(() -> {
            if (schedule.isForAll(step)) {
                publisher.shout(Crowd.ROOM, Payloads.numbered(schedule.number(step, 0)));
            } else {
                for (int room = 0; room < schedule.rooms(); room++) {
                    publisher.shout(Crowd.roomName(room), Payloads.numbered(schedule.number(step, room)));
                }
            }
            // A client's calls run in order, so this reply shows that the events are out.
            return publisher.ask("echo", "true");
        });
    }

    private Outcome outcomeSince(long start) {
        long nanos = followers.stream()
                .mapToLong(follower -> follower.backAt() - start)
                .max()
                .orElseThrow();
        Tally tally =
                followers.stream().map(Follower::tally).reduce(Tally::plus).orElseThrow();
        return new Outcome(Duration.ofNanos(nanos), tally);
    }

    private CompletableFuture<Void> all(Function<Follower, CompletableFuture<Void>> step) {
        return CompletableFuture.allOf(followers.stream().map(step).toArray(CompletableFuture<?>[]::new));
    }
}
