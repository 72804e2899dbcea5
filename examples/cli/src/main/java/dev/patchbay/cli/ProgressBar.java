package dev.patchbay.cli;

import dev.patchbay.client.Payload;
import java.io.PrintWriter;
import java.util.Map;

/**
 * Shows a task's progress, which may be any JSON. A report with {@code done} and {@code total}, or {@code percent},
 * fills the bar. For any other a block moves through it, with the report beside it.
 */
final class ProgressBar implements AutoCloseable {
    private static final int WIDTH = 30;
    private static final int BLOCK = 3;
    private static final int MAX_LABEL = 44;

    private final PrintWriter out;
    private final boolean isTerminal;
    private int reports;

    /** Outside a terminal each report gets a line of its own. */
    ProgressBar(PrintWriter out, boolean isTerminal) {
        this.out = out;
        this.isTerminal = isTerminal;
    }

    synchronized void show(Payload report) {
        String line = draw(report);
        reports++;
        out.print(isTerminal ? "\r" + line + "\033[K" : line + System.lineSeparator());
        out.flush();
    }

    @Override
    public synchronized void close() {
        if (isTerminal && reports > 0) {
            out.println();
        }
    }

    private String draw(Payload report) {
        Map<?, ?> fields = report.as(Object.class) instanceof Map<?, ?> map ? map : Map.of();
        if (fields.get("done") instanceof Number done
                && fields.get("total") instanceof Number total
                && total.doubleValue() > 0) {
            return filled(done.doubleValue() / total.doubleValue()) + " " + done + "/" + total;
        } else if (fields.get("percent") instanceof Number percent) {
            return filled(percent.doubleValue() / 100);
        }
        String label = Cli.printable(report);
        return bar(reports % (WIDTH - BLOCK + 1), BLOCK) + " "
                + (label.length() > MAX_LABEL ? label.substring(0, MAX_LABEL) + "…" : label);
    }

    private static String filled(double fraction) {
        double share = Math.max(0, Math.min(1, fraction));
        return bar(0, (int) (share * WIDTH)) + " " + Math.round(share * 100) + "%";
    }

    private static String bar(int from, int length) {
        return "[" + "-".repeat(from) + "#".repeat(length) + "-".repeat(WIDTH - from - length) + "]";
    }
}
