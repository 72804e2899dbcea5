package dev.patchbay.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Reads the flags, and runs the suites. Progress goes to stderr, and the tables to stdout. */
@Command(name = "./run bench", description = "Measures Patchbay and its peers. Run nothing else meanwhile.")
public final class Bench implements Callable<Integer> {
    private static final Path FOLDER = Path.of("target", "bench");

    @Parameters(
            paramLabel = "SUITE",
            description = "Any of peers, idle, dialects, costs, cluster, scaling and storm. Default: all.")
    List<Suite> suites = List.of(Suite.values());

    @Option(names = "--only", paramLabel = "TEXT", description = "Only the rows whose label holds this text.")
    String only = "";

    @Option(names = "--rounds", description = "The median of so many is shown. Default: ${DEFAULT-VALUE}.")
    int rounds = 3;

    @Option(names = "--warm", description = "Seconds of load before each sample. Default: ${DEFAULT-VALUE}.")
    int warm = 8;

    @Option(names = "--seconds", description = "The length of a sample. Default: ${DEFAULT-VALUE}.")
    int seconds = 3;

    @Option(
            names = "--storm-clients",
            paramLabel = "COUNT",
            description = "How many resume. Default: ${DEFAULT-VALUE}.")
    int stormClients = 10_000;

    @Option(names = "--help", usageHelp = true, description = "Show this text.")
    boolean help;

    private final Report report = new Report();

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Bench())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    command.getErr().println(failure.getMessage());
                    return 1;
                })
                .execute(arguments));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (rounds < 1 || seconds < 1 || stormClients < 1 || warm < 0) {
            throw new IllegalArgumentException(
                    "--rounds, --seconds and --storm-clients must be 1 or more, and --warm 0 or more");
        }
        Files.createDirectories(FOLDER);
        Trials trials = new Trials(Duration.ofSeconds(warm), Duration.ofSeconds(seconds));
        for (Suite suite : suites) {
            List<Suite.Row> rows = suite.rows(trials, stormClients).stream()
                    .filter(row -> row.label().contains(only))
                    .toList();
            // Rows take turns, so that a machine's slow minutes do not all fall on one of them.
            for (int round = 0; round < rounds; round++) {
                for (Suite.Row row : rows) {
                    measure(suite, row);
                }
            }
        }
        if (report.toMarkdown().isEmpty()) {
            throw new IllegalArgumentException("no row's label holds '" + only + "'");
        }
        System.out.print(report.toMarkdown());
        System.err.println("The latest figures of every suite that has run are in " + FOLDER);
        report.failures().forEach(System.err::println);
        return report.failures().isEmpty() ? 0 : 1;
    }

    /** Saves after each row, so that a run which fails or is interrupted keeps what it has. */
    private void measure(Suite suite, Suite.Row row) throws IOException, InterruptedException {
        try (Deployment deployment = new Deployment(row.setup(), FOLDER)) {
            deployment.start();
            for (Trial trial : row.trials()) {
                for (Figure figure : trial.run(deployment)) {
                    report.add(suite, row.label(), figure);
                    System.err.println(String.join(
                            " | ", row.label(), figure.table(), figure.column(), Table.format(figure.value())));
                }
            }
        } catch (CompletionException failed) {
            throw new IOException(row.label() + " failed: " + failed.getCause(), failed);
        }
        report.save(FOLDER);
    }
}
