package dev.patchbay.bench;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;

/** A run's figures, as Markdown tables and a chart. */
final class Report {
    private final Map<Suite, Map<String, Table>> suites = new LinkedHashMap<>();

    void add(Suite suite, String row, Figure figure) {
        suites.computeIfAbsent(suite, any -> new LinkedHashMap<>())
                .computeIfAbsent(figure.table(), any -> new Table())
                .add(row, figure.column(), figure.value());
    }

    String toMarkdown() {
        StringJoiner text = new StringJoiner("\n");
        suites.forEach((suite, tables) -> {
            text.add("## " + suite.name().toLowerCase(Locale.ROOT) + "\n");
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

    private Optional<Map<String, Double>> find(Suite suite, String table, String column) {
        return Optional.ofNullable(suites.get(suite))
                .map(tables -> tables.get(table))
                .map(found -> found.column(column));
    }
}
