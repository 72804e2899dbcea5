package dev.patchbay;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.patchbay");

    @Test
    void onlyItsTransportKnowsNetty() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..transport.netty..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.netty..")
                .check(CLASSES);
    }

    @Test
    void onlyTheWiringKnowsADialectOrATransport() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.patchbay.internal", "..dialect..", "..transport.netty..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..dialect..", "..transport.netty..")
                .check(CLASSES);
        noClasses()
                .that()
                .resideInAPackage("..dialect..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..transport.netty..")
                .check(CLASSES);
    }

    @Test
    void optionalLibrariesAreCalledOnlyFromTheirOwnPackages() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..internal.jwt..", "..internal.metrics..")
                .should()
                .accessClassesThat()
                .resideInAnyPackage("com.nimbusds..", "io.micrometer..")
                .check(CLASSES);
    }

    @Test
    void dialectsKnowNothingOfEachOther() {
        slices().matching("..internal.dialect.(*)..")
                .should()
                .notDependOnEachOther()
                .check(CLASSES);
    }

    @Test
    void internalPackagesHaveNoCycle() {
        slices().matching("dev.patchbay.internal.(*)..")
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
    }

    @Test
    void publicSignaturesShowNeitherNettyNorInternals() {
        List<String> signatures = CLASSES.stream()
                .filter(type -> type.getPackageName().equals("dev.patchbay"))
                .map(JavaClass::reflect)
                .filter(type -> Modifier.isPublic(type.getModifiers()))
                .flatMap(ArchitectureTest::signaturesOf)
                .toList();

        assertThat(signatures).isNotEmpty().noneMatch(text -> text.contains(".internal.") || text.contains("io.netty"));
    }

    private static Stream<String> signaturesOf(Class<?> type) {
        return Stream.of(
                        Stream.of(type.getMethods()).map(Executable::toGenericString),
                        Stream.of(type.getConstructors()).map(Executable::toGenericString),
                        Stream.of(type.getFields()).map(Field::toGenericString),
                        Stream.of(type.getGenericInterfaces()).map(Type::getTypeName),
                        Stream.of(String.valueOf(type.getGenericSuperclass())))
                .flatMap(texts -> texts);
    }
}
