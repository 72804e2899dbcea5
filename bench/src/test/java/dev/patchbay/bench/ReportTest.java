package dev.patchbay.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.bench.load.Storm;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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

    @Test
    void aRunReplacesOnlyItsOwnSuitesFigures(@TempDir Path folder) throws IOException {
        save(folder, Suite.IDLE, "Idle row", new Figure(Trials.IDLE, Trials.MEMORY, 3));
        save(folder, Suite.PEERS, "Old row", new Figure(Trials.THROUGHPUT, "Call", 4));
        save(folder, Suite.PEERS, "New row", new Figure(Trials.THROUGHPUT, "Call", 5));
        save(folder, Suite.STORM, "Storm row", new Figure("Storm", "Holes", 0));

        assertThat(folder.resolve("results.md"))
                .content()
                .containsSubsequence("| New row | 5 |", "| Idle row | 3 |", "| Storm row | 0 |")
                .doesNotContain("Old row");
        assertThat(folder.resolve("chart.svg")).content().contains("New row", "Idle row");
    }

    @ParameterizedTest
    @CsvSource({"10001,0,0,0,Seconds", "1,1,0,0,Gaps", "1,0,1,0,Holes", "1,0,0,1,Repeats"})
    void oneBadRoundFailsAStorm(long millis, int gaps, int holes, int repeats, String cause) {
        addStorm(10_000, new Storm.Tally(5, 0, 0, 0));
        addStorm(millis, new Storm.Tally(5, gaps, holes, repeats));
        addStorm(10_000, new Storm.Tally(5, 0, 0, 0));

        assertThat(report.failures()).singleElement().asString().contains(cause);
    }

    private void addStorm(long millis, Storm.Tally tally) {
        Trials.stormFigures(new Storm.Outcome(Duration.ofMillis(millis), tally), Duration.ZERO)
                .forEach(figure -> report.add(Suite.STORM, "Storm row", figure));
    }

    private static void save(Path folder, Suite suite, String row, Figure figure) throws IOException {
        Report run = new Report();
        run.add(suite, row, figure);
        run.save(folder);
    }
}
