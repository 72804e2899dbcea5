package dev.patchbay.bench.load;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/**
 * Requests that go out in lanes, and are answered in each lane's order. The public methods block, are for a thread other
 * than the loop, and throw once a message has been lost, repeated, reordered or changed.
 */
public abstract class Workload {
    /** What has been done since the sample before: calls, deliveries or joins, and the requests' times in nanoseconds. */
    public record Sample(long count, Histogram latency) {}

    static final int MAX_IN_FLIGHT = 4096;

    private static final class Lane {
        private final long[] dueAt = new long[MAX_IN_FLIGHT];
        private long sent;
        private long finished;
    }

    private final Network network;
    private final List<Lane> lanes;
    private final Histogram latency = new Histogram(3);
    private final CompletableFuture<Void> drained = new CompletableFuture<>();
    private long count;
    private long inFlight;
    private boolean isClosedLoop;
    private boolean isStopping;

    Workload(Crowd crowd, int laneCount) {
        this.network = crowd.network;
        this.lanes = Stream.generate(Lane::new).limit(laneCount).toList();
    }

    /** Gives the clients their inboxes. */
    abstract void listen();

    abstract void send(int lane, long number);

    /** Keeps so many requests in flight in each lane: the next goes out when one is answered. */
    public final void startClosedLoop(int perLane) {
        network.loop.execute(() -> {
            listen();
            isClosedLoop = true;
            for (int request = 0; request < perLane * lanes.size(); request++) {
                issue(request / perLane, System.nanoTime());
            }
        });
    }

    /** Sends whether or not answers come. Each time counts from when its request was due, so that a stall shows in full. */
    public final void startAtFixedRate(int perSecond) {
        network.loop.execute(() -> {
            listen();
            sendDue(System.nanoTime(), TimeUnit.SECONDS.toNanos(1) / perSecond, 0);
        });
    }

    public final Sample sampleAfter(Duration time) {
        network.pause(time);
        return network.await(() -> {
            Sample sample = new Sample(count, latency.copy());
            count = 0;
            latency.reset();
            return CompletableFuture.completedFuture(sample);
        });
    }

    /** Sends no more, and waits for the last answers. */
    public final void stop() {
        network.await(() -> {
            isStopping = true;
            return inFlight == 0 ? CompletableFuture.completedFuture(null) : drained;
        });
    }

    final void countOne() {
        count++;
    }

    /** The lane's oldest request has its whole answer. */
    final void finish(int index) {
        Lane lane = lanes.get(index);
        long now = System.nanoTime();
        latency.recordValue(now - lane.dueAt[(int) (lane.finished++ % MAX_IN_FLIGHT)]);
        inFlight--;
        if (isClosedLoop && !isStopping) {
            issue(index, now);
        } else if (isStopping && inFlight == 0) {
            drained.complete(null);
        }
    }

    private void sendDue(long start, long interval, long first) {
        if (isStopping) {
            return;
        }
        long next = first;
        while (start + next * interval <= System.nanoTime()) {
            issue((int) (next % lanes.size()), start + next * interval);
            next++;
        }
        long following = next;
        long wait = start + following * interval - System.nanoTime();
        network.loop.schedule(() -> sendDue(start, interval, following), wait, TimeUnit.NANOSECONDS);
    }

    private void issue(int index, long dueAt) {
        Lane lane = lanes.get(index);
        if (lane.sent - lane.finished == MAX_IN_FLIGHT) {
            network.fail(new IllegalStateException("the server is " + MAX_IN_FLIGHT + " requests behind"));
            return;
        }
        lane.dueAt[(int) (lane.sent % MAX_IN_FLIGHT)] = dueAt;
        inFlight++;
        send(index, lane.sent++);
    }
}
