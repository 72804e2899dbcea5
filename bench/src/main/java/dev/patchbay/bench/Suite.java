package dev.patchbay.bench;

import static dev.patchbay.bench.Program.NETTY_SOCKETIO;
import static dev.patchbay.bench.Program.PATCHBAY;
import static dev.patchbay.bench.Program.SOCKET_IO_ON_BUN;
import static dev.patchbay.bench.Program.SOCKET_IO_ON_NODE;

import dev.patchbay.bench.Setup.Layout;
import dev.patchbay.bench.Trials.Load;
import dev.patchbay.bench.load.Dialect;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What is compared with what. */
enum Suite {
    PEERS,
    IDLE,
    DIALECTS,
    COSTS,
    CLUSTER,
    SCALING,
    STORM;

    /** One line of the report. In each round it gets a fresh deployment, which runs the trials in their order. */
    record Row(String label, Setup setup, List<Trial> trials) {}

    private static final Setup DEFAULT = Setup.of(PATCHBAY);

    List<Row> rows(Trials trials, int stormClients) {
        return switch (this) {
            case PEERS ->
                everyServer(List.of(
                        trials.throughput(Load.CALL, Dialect.SOCKET_IO),
                        trials.throughput(Load.PIPELINE, Dialect.SOCKET_IO),
                        trials.latency(Load.CALL, 10_000),
                        trials.throughput(Load.FAN_OUT, Dialect.SOCKET_IO),
                        trials.throughput(Load.BURST, Dialect.SOCKET_IO),
                        trials.latency(Load.FAN_OUT, 25)));
            case IDLE -> everyServer(List.of(trials.idle()));
            case DIALECTS ->
                Stream.of(Dialect.values())
                        .map(dialect -> dialect(trials, dialect))
                        .toList();
            case COSTS -> costs(over(trials, Dialect.SOCKET_IO, Load.CALL, Load.FAN_OUT, Load.BURST));
            case CLUSTER -> clusters(over(trials, Dialect.SOCKET_IO, Load.FAN_OUT, Load.BURST));
            case SCALING ->
                List.of(
                        scale(trials, 1_000, 10, 1),
                        scale(trials, 10_000, 10, 1),
                        scale(trials, 1_000, 100_000, 1),
                        scale(trials, 1_000, 10, 2));
            case STORM -> List.of(storm(trials, stormClients));
        };
    }

    /** As it is written on the command line. */
    String title() {
        return name().toLowerCase(Locale.ROOT);
    }

    private static List<Row> everyServer(List<Trial> trials) {
        return List.of(
                new Row("Patchbay", DEFAULT, trials),
                new Row("Patchbay on workers", Setup.of(PATCHBAY, "--workers"), trials),
                new Row("Socket.IO on Bun", Setup.of(SOCKET_IO_ON_BUN), trials),
                new Row("Socket.IO on Node", Setup.of(SOCKET_IO_ON_NODE), trials),
                new Row("netty-socketio", Setup.of(NETTY_SOCKETIO), trials));
    }

    private static Row dialect(Trials trials, Dialect dialect) {
        return new Row(
                dialect.title(),
                DEFAULT,
                dialect.canCall()
                        ? over(trials, dialect, Load.CALL, Load.FAN_OUT)
                        : over(trials, dialect, Load.FAN_OUT));
    }

    private static List<Row> costs(List<Trial> trials) {
        return List.of(
                new Row("Defaults", DEFAULT, trials),
                new Row("With recovery", Setup.of(PATCHBAY, "--recovery", "120"), trials),
                new Row("With TLS", DEFAULT.as(Layout.ONE_NODE_WITH_TLS), trials));
    }

    private static List<Row> clusters(List<Trial> trials) {
        return List.of(
                new Row("Two Patchbay nodes", DEFAULT.as(Layout.TWO_NODES_ON_REDIS), trials),
                new Row("Two Node servers", Setup.of(SOCKET_IO_ON_NODE).as(Layout.TWO_NODES_ON_REDIS), trials));
    }

    private static Row scale(Trials trials, int clients, int rooms, int loops) {
        return new Row(
                String.format(
                        Locale.ROOT,
                        "%,d clients, %,d rooms, %s",
                        clients,
                        rooms,
                        loops == 1 ? "one loop" : "two loops"),
                Setup.of(PATCHBAY, "--event-loops", String.valueOf(loops)),
                List.of(trials.scale(clients, rooms)));
    }

    private static Row storm(Trials trials, int clients) {
        return new Row(
                String.format(Locale.ROOT, "%,d clients", clients),
                Setup.of(PATCHBAY, "--recovery", "120").withHeap("256m"),
                List.of(trials.storm(clients)));
    }

    private static List<Trial> over(Trials trials, Dialect dialect, Load... loads) {
        return Stream.of(loads).map(load -> trials.throughput(load, dialect)).toList();
    }
}
