package dev.patchbay.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;

/** A run's figures, as Markdown tables and a chart. */
final class Report {
    private final Map<Suite, Map<String, Table>> suites = new LinkedHashMap<>();

    /** Each suite's figures as they are saved: row, table, column and value, with tabs between. */
    private final Map<Suite, List<String>> lines = new EnumMap<>(Suite.class);

    private final List<String> failures = new ArrayList<>();

    void add(Suite suite, String row, Figure figure) {
        suites.computeIfAbsent(suite, any -> new LinkedHashMap<>())
                .computeIfAbsent(figure.table(), any -> new Table())
                .add(row, figure.column(), figure.value());
        lines.computeIfAbsent(suite, any -> new ArrayList<>())
                .add(String.join("\t", row, figure.table(), figure.column(), String.valueOf(figure.value())));
        if (figure.value() > figure.limit()) {
            failures.add(suite.title() + " failed with " + row + ". " + figure.column() + ": "
                    + Table.format(figure.value()) + ", and the limit is " + Table.format(figure.limit()));
        }
    }

    /** The figures that are above their limits. Every round counts, since a median would hide one that failed. */
    List<String> failures() {
        return List.copyOf(failures);
    }

    /** Replaces its own suites' figures in the folder, and makes the tables and the chart from all that are there. */
    void save(Path folder) throws IOException {
        Report all = new Report();
        for (Suite suite : Suite.values()) {
            Path file = folder.resolve(suite.title() + ".tsv");
            List<String> own = lines.get(suite);
            if (own != null) {
                Files.write(file, own);
            }
            if (Files.exists(file)) {
                all.read(suite, file);
            }
        }
        Files.writeString(folder.resolve("results.md"), all.toMarkdown());
        if (lines.containsKey(Suite.PEERS) || lines.containsKey(Suite.IDLE)) {
            Files.writeString(folder.resolve("chart.svg"), all.toChart());
        }
    }

    String toMarkdown() {
        StringJoiner text = new StringJoiner("\n");
        suites.forEach((suite, tables) -> {
            text.add("## " + suite.title() + "\n");
            tables.forEach((title, table) -> text.add(table.toMarkdown(title)));
        });
        return text.toString();
    }

    /** The comparison with the peers, as far as it has run. */
    String toChart() {
        Chart chart = new Chart();
        for (Trials.Load load : Trials.Load.values()) {
            String title = load.title + ": messages per CPU second";
            find(Suite.PEERS, Trials.THROUGHPUT, load.title).ifPresent(bars -> chart.addPanel(title, bars));
        }
        find(Suite.IDLE, Trials.IDLE, Trials.MEMORY)
                .ifPresent(bars -> chart.addPanel("Idle: KiB per connection, less is better", bars));
        find(Suite.PEERS, Trials.CLOSED_LOOP_LATENCY, Trials.Load.CALL.title)
                .ifPresent(bars -> chart.addPanel("Call: 99th percentile in ms, less is better", bars));
        return chart.toSvg();
    }

    private void read(Suite suite, Path file) throws IOException {
        for (String line : Files.readAllLines(file)) {
            String[] fields = line.split("\t", -1);
            if (fields.length != 4) {
                throw new IOException(file + " has a line that is no figure: " + line);
            }
            add(suite, fields[0], new Figure(fields[1], fields[2], Double.parseDouble(fields[3])));
        }
    }

    private Optional<Map<String, Double>> find(Suite suite, String table, String column) {
        return Optional.ofNullable(suites.get(suite))
                .map(tables -> tables.get(table))
                .map(found -> found.column(column))
                .filter(bars -> !bars.isEmpty());
    }
}
