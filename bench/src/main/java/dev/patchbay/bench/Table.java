package dev.patchbay.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The values of several rounds, by row and column in the order they came. It shows their medians. */
final class Table {
    private final Map<String, Map<String, List<Double>>> rows = new LinkedHashMap<>();
    private final Set<String> columns = new LinkedHashSet<>();

    void add(String row, String column, double value) {
        columns.add(column);
        rows.computeIfAbsent(row, any -> new HashMap<>())
                .computeIfAbsent(column, any -> new ArrayList<>())
                .add(value);
    }

    /** The median of each row that has this column. */
    Map<String, Double> column(String name) {
        Map<String, Double> medians = new LinkedHashMap<>();
        rows.forEach((row, cells) -> {
            List<Double> values = cells.get(name);
            if (values != null) {
                medians.put(row, median(values));
            }
        });
        return medians;
    }

    String toMarkdown(String title) {
        StringBuilder text = new StringBuilder("| " + title + " | " + String.join(" | ", columns) + " |\n");
        text.append("|---".repeat(columns.size() + 1)).append("|\n");
        for (String row : rows.keySet()) {
            text.append("| ").append(row);
            for (String name : columns) {
                Double value = column(name).get(row);
                text.append(" | ").append(value == null ? "–" : format(value));
            }
            text.append(" |\n");
        }
        return text.toString();
    }

    /** Three digits, which is more than two runs agree on. */
    static String format(double value) {
        BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3));
        boolean inThousands = rounded.doubleValue() >= 10_000;
        BigDecimal shown = inThousands ? rounded.movePointLeft(3) : rounded;
        String digits = shown.doubleValue() >= 1_000
                ? String.format(Locale.ROOT, "%,d", shown.longValue())
                : shown.stripTrailingZeros().toPlainString();
        return inThousands ? digits + "k" : digits;
    }

    private static double median(List<Double> values) {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }
}
