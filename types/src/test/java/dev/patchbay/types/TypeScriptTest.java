package dev.patchbay.types;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.internal.wire.JsonBinder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.json.JsonMapper;

class TypeScriptTest {
    private static final Path RESOURCES = Path.of("src/test/resources");
    private static final String SHOP = "dev.patchbay.types.Shop";

    @TempDir
    Path folder;

    @Test
    void theCommandWritesTheFile() throws IOException {
        Path file = folder.resolve("new/api.ts");

        TypeScript.run(SHOP + "#configure", file.toString());

        assertThat(file).content(UTF_8).isEqualTo(Files.readString(RESOURCES.resolve("shop.ts")));
    }

    /** Needs Node.js and the npm packages, which {@code ./run test} installs. */
    @Test
    void theCompilerAcceptsRightUsesAndRejectsWrongOnes() throws IOException, InterruptedException {
        Files.writeString(folder.resolve("api.ts"), TypeScript.of(Shop::configure));
        Files.copy(RESOURCES.resolve("uses-shop.ts"), folder.resolve("uses.ts"));
        String tsc =
                Path.of("../node_modules/typescript/bin/tsc").toAbsolutePath().toString();

        Process compiler = new ProcessBuilder("node", tsc, "--noEmit", "--strict", "--lib", "es5", "uses.ts")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();

        assertThat(compiler.getInputStream()).asString(UTF_8).isEmpty();
        assertThat(compiler.waitFor()).isZero();
    }

    @Test
    void timesAreSpelledAsTheyAreWritten() {
        ZonedDateTime now = Instant.EPOCH.atZone(ZoneId.of("Europe/Paris"));
        Shop.Times times = new Shop.Times(
                now.toInstant(),
                now.toLocalDate(),
                now.toLocalTime(),
                now,
                Duration.ofSeconds(1),
                Period.ofDays(1),
                now.getZone(),
                Year.from(now),
                YearMonth.from(now),
                now.getMonth(),
                now.getDayOfWeek());
        JsonNode written = JsonBinder.strictMapper().valueToTree(times);
        String text = TypeScript.of(app -> app.namespace("/", root -> root.event("at", Shop.Times.class)));

        assertThat(written.properties()).hasSize(11).allSatisfy(property -> {
            JsonNode value = property.getValue();
            assertThat(text)
                    .containsAnyOf(
                            property.getKey() + (value.isString() ? ": string;" : ": number;"), " " + value + " |");
        });
    }

    record Stamp(Instant createdAt) {}

    @Test
    void theAppsOwnMapperDecides() {
        JsonMapper mapper = JsonMapper.builder()
                .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                .enable(DateTimeFeature.WRITE_DATES_AS_TIMESTAMPS)
                .build();

        String text = TypeScript.of(app -> app.json(mapper).namespace("/", root -> root.event("at", Stamp.class)));

        assertThat(text).contains("created_at: number;");
    }

    @Test
    void misuseNamesTheRemedy() {
        String file = folder.resolve("api.ts").toString();

        assertThatThrownBy(() -> TypeScript.run(SHOP, file)).hasMessageStartingWith("Usage:");
        assertThatThrownBy(() -> TypeScript.run("no.Such#app", file)).hasMessage("no.Such is not on the class path");
        assertThatThrownBy(() -> TypeScript.run(SHOP + "#app", file))
                .hasMessageEndingWith("static void app(AppConfig app)");
        assertThat(folder).isEmptyDirectory();
    }
}
