package dev.patchbay.bench;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {
    private final Report report = new Report();

    @Test
    void aTableShowsMediansAndMarksWhatWasNotMeasured() {
        for (double value : new double[] {9, 1, 2}) {
            report.add(Suite.COSTS, "First", new Figure("Speed", "Call", value));
        }
        report.add(Suite.COSTS, "Second", new Figure("Speed", "Burst", 4));
        report.add(Suite.COSTS, "Second", new Figure("Speed", "Burst", 5));

        assertThat(report.toMarkdown()).isEqualTo("""
                ## costs

                | Speed | Call | Burst |
                |---|---|---|
                | First | 2 | – |
                | Second | – | 4.5 |
                """);
    }

    @ParameterizedTest
    @CsvSource({"0.04567,0.0457", "120,120", "9996,10k", "1234,'1,230'", "89123,89.1k", "2414000,'2,410k'"})
    void figuresHaveThreeDigits(double value, String shown) {
        assertThat(Table.format(value)).isEqualTo(shown);
    }

    @Test
    void barsAreInProportion() {
        report.add(Suite.IDLE, "Patchbay", new Figure(Trials.IDLE, Trials.MEMORY, 3));
        report.add(Suite.IDLE, "<other>", new Figure(Trials.IDLE, Trials.MEMORY, 12));

        assertThat(report.toChart()).containsSubsequence("Patchbay", "width='50'", "&lt;other>", "width='200'");
    }
}
