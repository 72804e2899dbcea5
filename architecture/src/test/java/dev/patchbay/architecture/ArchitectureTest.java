package dev.patchbay.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String INTERNAL = "dev.patchbay.internal.";
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.patchbay");

    private static final int MAX_FILES = 21;
    private static final int MAX_KNOT = 10;

    /** The server's packages, from the bottom up. Each may use those of earlier lines, and no others. */
    private static final List<String> LAYERS = List.of(
            "wire loop",
            "model limits",
            "errors config broker",
            "transport",
            "rooms calls admission",
            "recovery namespaces",
            "hub",
            "http",
            "dialect presence helpers admin metrics jwt");

    /** What the other modules may use of the server's internals: packages, and the class that starts a server. */
    private static final List<String> SEAMS = List.of(
            "wire",
            "loop",
            "model",
            "limits",
            "broker",
            "transport",
            "config",
            "config.handlers",
            "config.http",
            "config.support",
            "Server");

    /** What a dialect is given, which the test kit is. */
    private static final List<String> FOR_DIALECTS = List.of("hub", "calls.Invocation", "recovery.Resume");

    @Test
    void importsPointOneWay() {
        List<String> upwards = dependencies()
                .filter(use -> isServerInternal(use.getOriginClass()) && isServerInternal(use.getTargetClass()))
                .filter(use -> !partOf(use.getOriginClass()).equals(partOf(use.getTargetClass())))
                .filter(use -> layerOf(use.getOriginClass()) < LAYERS.size())
                .filter(use -> layerOf(use.getTargetClass()) >= layerOf(use.getOriginClass()))
                .map(Dependency::getDescription)
                .toList();

        assertThat(upwards).isEmpty();
    }

    @Test
    void theOtherModulesUseOnlyTheSeams() {
        List<Dependency> uses = dependencies()
                .filter(use -> !use.getOriginClass().getPackageName().matches("dev\\.patchbay(\\.internal.*)?"))
                .filter(use -> isServerInternal(use.getTargetClass()))
                .toList();

        assertThat(uses)
                .extracting(use -> use.getOriginClass().getPackageName().split("\\.", -1)[2])
                .contains("redis", "spring", "testkit", "types", "client");
        assertThat(uses)
                .filteredOn(use -> !isAmong(SEAMS, use.getTargetClass()))
                .filteredOn(use -> !(use.getOriginClass().getPackageName().contains(".testkit.")
                        && isAmong(FOR_DIALECTS, use.getTargetClass())))
                .extracting(Dependency::getDescription)
                .isEmpty();
    }

    @Test
    void anInternalPackageCanBeTakenInAtAGlance() {
        Map<String, Long> files =
                internalFiles().collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));

        // The codecs are many small files that have nothing to do with each other.
        assertThat(files.remove(INTERNAL + "wire")).isLessThanOrEqualTo(27);
        assertThat(files).allSatisfy((name, count) -> assertThat(count).as(name).isLessThanOrEqualTo(MAX_FILES));
    }

    @Test
    void fewClassesAllReachEachOther() {
        Map<JavaClass, Set<JavaClass>> uses = dependencies()
                .filter(use -> isInternal(use.getTargetClass()))
                .collect(Collectors.groupingBy(
                        use -> fileOf(use.getOriginClass()),
                        Collectors.mapping(use -> fileOf(use.getTargetClass()), Collectors.toSet())));
        Map<JavaClass, Set<JavaClass>> reach =
                internalFiles().collect(Collectors.toMap(file -> file, file -> reachedFrom(file, uses)));

        Set<List<String>> knots = reach.keySet().stream()
                .map(file -> reach.get(file).stream()
                        .filter(other -> reach.get(other).contains(file))
                        .map(JavaClass::getName)
                        .sorted()
                        .toList())
                .collect(Collectors.toSet());

        assertThat(knots)
                .anyMatch(knot -> knot.size() > 1)
                .filteredOn(knot -> knot.size() > MAX_KNOT)
                .isEmpty();
    }

    @Test
    void onlyItsTransportKnowsNetty() {
        noClasses()
                .that()
                .resideInAnyPackage("dev.patchbay", "dev.patchbay.internal..")
                .and()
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
                .resideInAnyPackage("dev.patchbay", "dev.patchbay.internal..")
                .and()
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
                .resideInAnyPackage("dev.patchbay", "dev.patchbay.internal..")
                .and()
                .resideOutsideOfPackages("..internal.jwt..", "..internal.metrics..")
                .should()
                .accessClassesThat()
                .resideInAnyPackage("com.nimbusds..", "io.micrometer..")
                .check(CLASSES);
    }

    @Test
    void dialectsKnowNothingOfEachOther() {
        slices().matching("dev.patchbay.internal.dialect.(*)..")
                .should()
                .notDependOnEachOther()
                .check(CLASSES);
    }

    @Test
    void internalPackagesHaveNoCycle() {
        slices().matching("dev.patchbay.(**)")
                .should()
                .beFreeOfCycles()
                .check(CLASSES.that(DescribedPredicate.describe("are internal", ArchitectureTest::isInternal)));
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

    private static Stream<Dependency> dependencies() {
        return CLASSES.stream().flatMap(type -> type.getDirectDependenciesFromSelf().stream());
    }

    private static Stream<JavaClass> internalFiles() {
        return CLASSES.stream()
                .filter(type -> isInternal(type) && type.isTopLevelClass())
                .filter(type -> !type.getSimpleName().equals("package-info"));
    }

    private static boolean isInternal(JavaClass type) {
        return type.getPackageName().matches("dev\\.patchbay(\\.\\w+)?\\.internal.*");
    }

    private static boolean isServerInternal(JavaClass type) {
        return fileOf(type).getName().startsWith(INTERNAL);
    }

    private static JavaClass fileOf(JavaClass type) {
        JavaClass element = type.getBaseComponentType();
        return element.getEnclosingClass().map(ArchitectureTest::fileOf).orElse(element);
    }

    /** The first name below {@code internal}. */
    private static String partOf(JavaClass type) {
        return fileOf(type).getName().substring(INTERNAL.length()).split("\\.", -1)[0];
    }

    private static int layerOf(JavaClass type) {
        String part = partOf(type);
        if (type.getPackageName().equals("dev.patchbay.internal")) {
            return LAYERS.size();
        }
        return IntStream.range(0, LAYERS.size())
                .filter(layer -> List.of(LAYERS.get(layer).split(" ", -1)).contains(part))
                .findFirst()
                .orElseThrow(() -> new AssertionError("give the package '" + part + "' its place in LAYERS"));
    }

    private static boolean isAmong(List<String> names, JavaClass type) {
        JavaClass file = fileOf(type);
        return names.stream()
                .map(INTERNAL::concat)
                .anyMatch(name -> name.equals(file.getPackageName()) || name.equals(file.getName()));
    }

    private static Set<JavaClass> reachedFrom(JavaClass start, Map<JavaClass, Set<JavaClass>> uses) {
        Set<JavaClass> reached = new HashSet<>(Set.of(start));
        Queue<JavaClass> open = new ArrayDeque<>(reached);
        while (!open.isEmpty()) {
            uses.getOrDefault(open.remove(), Set.of()).stream()
                    .filter(reached::add)
                    .forEach(open::add);
        }
        return reached;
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
