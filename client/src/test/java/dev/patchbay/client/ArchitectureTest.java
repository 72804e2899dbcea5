package dev.patchbay.client;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLIENT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.patchbay.client");

    @Test
    void theClientNeedsOnlyTheJdkJacksonAndTheCodecs() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideOutsideOfPackages(
                        "java..", "tools.jackson..", "org.jspecify..", "dev.patchbay.client..", "..internal.wire")
                .check(CLIENT);
    }

    @Test
    void dialectsKnowOnlyTheSeam() {
        noClasses()
                .that()
                .resideInAnyPackage("..internal.dialect", "..internal.link")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.patchbay.client.internal")
                .check(CLIENT);
        slices().matching("..client.internal.(*)").should().beFreeOfCycles().check(CLIENT);
    }

    @Test
    void publicSignaturesShowNoInternals() {
        List<JavaClass> shown = CLIENT.stream()
                .filter(type -> type.getPackageName().equals("dev.patchbay.client"))
                .flatMap(type -> type.getAllMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(
                        member -> Stream.concat(Stream.of(member.getOwner()), member.getAllInvolvedRawTypes().stream()))
                .toList();

        assertThat(shown).isNotEmpty().noneMatch(type -> type.getName().contains(".internal."));
    }
}
