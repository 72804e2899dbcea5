package dev.patchbay.bench;

import dev.patchbay.bench.load.Broadcasts;
import dev.patchbay.bench.load.Calls;
import dev.patchbay.bench.load.Crowd;
import dev.patchbay.bench.load.Dialect;
import dev.patchbay.bench.load.Joins;
import dev.patchbay.bench.load.Storm;
import dev.patchbay.bench.load.Workload;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.HdrHistogram.Histogram;

/** The kinds of measurement. Each connects clients of its own, warms the server up, and then takes its sample. */
final class Trials {
    static final String THROUGHPUT = "Messages per CPU second";
    static final String CLOSED_LOOP_LATENCY = "99th percentile at full load, in ms";
    static final String IDLE = "10,000 idle connections";
    static final String MEMORY = "KiB per connection";

    private static final int IDLE_CLIENTS = 10_000;

    private static final String STORM = "All resume at once";
    private static final int STORM_LIMIT_SECONDS = 10;

    /** Nine tenths of the default history. An event's weight is known only roughly, and an overflow would be a gap. */
    private static final long STORM_BYTES = (32L << 20) * 9 / 10;

    /** How many clients there are, and how many requests each sender has in flight. */
    enum Load {
        CALL("Call", 100, 1),
        PIPELINE("Pipeline", 100, 16),
        FAN_OUT("Fan-out", 1_000, 1),
        BURST("Burst", 1_000, 32);

        final String title;
        private final int clients;
        private final int inFlight;

        Load(String title, int clients, int inFlight) {
            this.title = title;
            this.clients = clients;
            this.inFlight = inFlight;
        }

        private Workload connect(Crowd crowd, Dialect dialect) {
            crowd.connect(dialect, clients);
            return this == CALL || this == PIPELINE ? new Calls(crowd) : new Broadcasts(crowd);
        }
    }

    private record Result(double perCpuSecond, Histogram latency) {}

    private final Duration warmUp;
    private final Duration sample;

    Trials(Duration warmUp, Duration sample) {
        this.warmUp = warmUp;
        this.sample = sample;
    }

    Trial throughput(Load load, Dialect dialect) {
        return deployment -> {
            try (Crowd crowd = deployment.newCrowd()) {
                Workload workload = load.connect(crowd, dialect);
                workload.startClosedLoop(load.inFlight);
                Result result = measure(deployment, workload, warmUp);
                return List.of(
                        new Figure(THROUGHPUT, load.title, result.perCpuSecond),
                        new Figure(CLOSED_LOOP_LATENCY, load.title, millisAt(99, result.latency)));
            }
        };
    }

    /** For a server that has already run this load at full speed, and so needs little warming up. */
    Trial latency(Load load, int perSecond) {
        String table = String.format(Locale.ROOT, "%s at %,d a second, in ms", load.title, perSecond);
        return deployment -> {
            try (Crowd crowd = deployment.newCrowd()) {
                Workload workload = load.connect(crowd, Dialect.SOCKET_IO);
                workload.startAtFixedRate(perSecond);
                Histogram latency = measure(deployment, workload, warmUp.dividedBy(3)).latency;
                return List.of(
                        new Figure(table, "p50", millisAt(50, latency)),
                        new Figure(table, "p90", millisAt(90, latency)),
                        new Figure(table, "p99", millisAt(99, latency)),
                        new Figure(table, "p99.9", millisAt(99.9, latency)));
            }
        };
    }

    /** For a server that has just started. */
    Trial idle() {
        return deployment -> {
            try (Crowd crowd = deployment.newCrowd()) {
                long residentBefore = deployment.residentKibibytes();
                long start = System.nanoTime();
                crowd.connect(Dialect.SOCKET_IO, IDLE_CLIENTS);
                double seconds = (System.nanoTime() - start) / 1e9;
                crowd.hold(sample);
                double growth = deployment.residentKibibytes() - residentBefore;
                return List.of(
                        new Figure(IDLE, MEMORY, growth / IDLE_CLIENTS),
                        new Figure(IDLE, "Resident MiB in all", deployment.residentKibibytes() / 1024.0),
                        new Figure(IDLE, "Connections a second", IDLE_CLIENTS / seconds));
            }
        };
    }

    Trial scale(int clients, int rooms) {
        return deployment -> {
            try (Crowd crowd = deployment.newCrowd()) {
                crowd.connect(Dialect.SOCKET_IO, clients);
                crowd.fillRooms(rooms);
                return List.of(
                        cost("Delivery in a fan-out", deployment, new Broadcasts(crowd), Load.FAN_OUT.inFlight),
                        cost("Delivery in a burst", deployment, new Broadcasts(crowd), Load.BURST.inFlight),
                        cost("Join and leave", deployment, new Joins(crowd), 1));
            }
        };
    }

    /** For a server with recovery. It has no warm-up, as a real storm has none. */
    Trial storm(int clients) {
        return deployment -> {
            try (Storm storm = new Storm(deployment.firstPort(), clients, STORM_BYTES)) {
                storm.connectAndDrop();
                storm.publishMissedEvents();
                Duration cpuBefore = deployment.cpuTime();
                Storm.Outcome outcome = storm.resume();
                return stormFigures(outcome, deployment.cpuTime().minus(cpuBefore));
            }
        };
    }

    static List<Figure> stormFigures(Storm.Outcome outcome, Duration cpu) {
        Storm.Tally tally = outcome.tally();
        return List.of(
                new Figure(
                        STORM,
                        "Seconds until all are back",
                        outcome.untilAllBack().toNanos() / 1e9,
                        STORM_LIMIT_SECONDS),
                new Figure(STORM, "Server CPU seconds", cpu.toNanos() / 1e9),
                new Figure(STORM, "Events replayed", (double) tally.replayed()),
                new Figure(STORM, "Gaps", (double) tally.gaps(), 0),
                new Figure(STORM, "Holes", (double) tally.holes(), 0),
                new Figure(STORM, "Repeats", (double) tally.repeats(), 0));
    }

    private Figure cost(String column, Deployment deployment, Workload workload, int inFlight) {
        workload.startClosedLoop(inFlight);
        return new Figure("CPU µs for each", column, 1e6 / measure(deployment, workload, warmUp).perCpuSecond);
    }

    private Result measure(Deployment deployment, Workload workload, Duration warming) {
        workload.sampleAfter(warming);
        Duration cpuBefore = deployment.cpuTime();
        Workload.Sample taken = workload.sampleAfter(sample);
        double cpuSeconds = deployment.cpuTime().minus(cpuBefore).toNanos() / 1e9;
        workload.stop();
        return new Result(taken.count() / cpuSeconds, taken.latency());
    }

    private static double millisAt(double percentile, Histogram nanos) {
        return nanos.getValueAtPercentile(percentile) / 1e6;
    }
}
