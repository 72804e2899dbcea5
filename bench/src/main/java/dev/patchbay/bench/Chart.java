package dev.patchbay.bench;

import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** Panels of bars as SVG, two side by side. Each panel has a scale of its own, from zero. */
final class Chart {
    private static final int PANEL_WIDTH = 430;
    private static final int PANEL_HEIGHT = 160;
    private static final int LABEL_WIDTH = 160;
    private static final int LONGEST_BAR = 200;
    private static final int ROW_HEIGHT = 22;

    private final StringJoiner shapes = new StringJoiner("\n", "", "\n");
    private int panels;

    void addPanel(String title, Map<String, Double> bars) {
        int left = panels % 2 * PANEL_WIDTH;
        int y = panels / 2 * PANEL_HEIGHT + 28;
        panels++;
        text(left + 16, y, "font-weight='bold'", title);
        double longest = Collections.max(bars.values());
        for (Map.Entry<String, Double> bar : bars.entrySet()) {
            y += ROW_HEIGHT;
            int length = (int) Math.max(1, Math.round(bar.getValue() / longest * LONGEST_BAR));
            String colour = bar.getKey().startsWith("Patchbay") ? "#2563eb" : "#9ca3af";
            text(left + LABEL_WIDTH - 8, y, "text-anchor='end'", bar.getKey());
            shapes.add("<rect x='" + (left + LABEL_WIDTH) + "' y='" + (y - 13) + "' width='" + length
                    + "' height='16' fill='" + colour + "'/>");
            text(left + LABEL_WIDTH + length + 6, y, "text-anchor='start'", Table.format(bar.getValue()));
        }
    }

    String toSvg() {
        return String.format(Locale.ROOT, """
                <svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='13' fill='#111827'>
                <rect width='100%%' height='100%%' fill='white'/>
                %s</svg>
                """, 2 * PANEL_WIDTH, (panels + 1) / 2 * PANEL_HEIGHT, shapes);
    }

    private void text(int x, int y, String style, String words) {
        String escaped = words.replace("&", "&amp;").replace("<", "&lt;");
        shapes.add("<text x='" + x + "' y='" + y + "' " + style + ">" + escaped + "</text>");
    }
}
