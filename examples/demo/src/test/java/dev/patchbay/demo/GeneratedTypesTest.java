package dev.patchbay.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.types.TypeScript;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class GeneratedTypesTest {
    @Test
    void thePagesTypesMatchTheHandlers() {
        assertThat(Path.of("web/src/api.ts"))
                .content(UTF_8)
                .as("api.ts is stale: run ./run types")
                .isEqualToNormalizingNewlines(TypeScript.of(Demo::declareApi));
    }
}
