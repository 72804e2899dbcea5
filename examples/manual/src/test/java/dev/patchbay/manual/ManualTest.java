package dev.patchbay.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Checks the README and the docs: their Java compiles, and their links lead somewhere. */
class ManualTest {
    private static final Path ROOT = Path.of("../..");
    private static final Pattern JAVA_BLOCK = Pattern.compile("(?ms)^```java\n(.*?)^```");
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");
    private static final Pattern MEMBER =
            Pattern.compile("(@.*\n)*(public |private |static |void |SecurityFilterChain )[\\s\\S]*");
    private static final List<String> PACKAGES = List.of(
            "dev.patchbay",
            "dev.patchbay.client",
            "dev.patchbay.redis",
            "dev.patchbay.spring",
            "dev.patchbay.testkit",
            "dev.patchbay.types",
            "jakarta.validation",
            "jakarta.validation.constraints",
            "org.springframework.context.annotation",
            "org.springframework.security.access.prepost",
            "org.springframework.security.config",
            "org.springframework.security.config.annotation.web.builders",
            "org.springframework.security.oauth2.server.resource.authentication",
            "org.springframework.security.web",
            "java.net",
            "java.nio.file",
            "java.time",
            "java.util",
            "java.util.concurrent",
            "java.util.function");

    @TempDir
    Path classes;

    static Stream<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.walk(ROOT.resolve("docs"))) {
            return Stream.concat(
                    Stream.of(ROOT.resolve("README.md")),
                    docs.filter(file -> file.toString().endsWith(".md")).sorted())
                    .toList()
                    .stream();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyJavaExampleCompiles(Path page) throws IOException {
        List<String> examples = JAVA_BLOCK
                .matcher(Files.readString(page))
                .results()
                .map(block -> block.group(1))
                .toList();

        assertThat(errorsIn(examples)).isEmpty();
    }

    @Test
    void anExampleThatHasRottedIsCaught() {
        assertThat(errorsIn(List.of("app.listenOn(8080);"))).contains("listenOn");
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkLeadsToAPageAndAHeading(Path page) throws IOException {
        Matcher link = LINK.matcher(Files.readString(page));
        while (link.find()) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (link.group(2) != null) {
                assertThat(anchorsOf(target)).as(link.group()).contains(link.group(2));
            }
        }
    }

    private static List<String> anchorsOf(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(heading -> heading.replaceAll("[^\\w -]", "")
                        .strip()
                        .replace(' ', '-')
                        .toLowerCase(Locale.ROOT))
                .toList();
    }

    private String errorsIn(List<String> examples) {
        if (examples.isEmpty()) {
            return "";
        }
        List<JavaFileObject> sources = IntStream.range(0, examples.size())
                .mapToObj(i -> source(i, examples.get(i)))
                .toList();
        List<String> options =
                List.of("-proc:none", "-d", classes.toString(), "-cp", System.getProperty("java.class.path"));
        StringWriter output = new StringWriter();
        boolean compiled = ToolProvider.getSystemJavaCompiler()
                .getTask(output, null, null, options, null, sources)
                .call();
        return compiled ? "" : output.toString();
    }

    /** An example is a whole file if it begins with an import, and else members or statements in the surroundings. */
    private static JavaFileObject source(int index, String example) {
        String imports = PACKAGES.stream().map(name -> "import " + name + ".*;").collect(Collectors.joining());
        String members =
                MEMBER.matcher(example).matches() ? example : "void run() throws Exception {\n" + example + "}";
        String code = example.startsWith("import ")
                ? example
                : imports
                        + "import dev.patchbay.Call; import dev.patchbay.Payload;"
                        + "import dev.patchbay.client.Scope; import java.nio.file.Path;"
                        + "import static org.assertj.core.api.Assertions.*;"
                        + "class Example" + index + " extends dev.patchbay.manual.Surroundings {" + members + "}";
        return new SimpleJavaFileObject(URI.create("string:///Example" + index + ".java"), JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean ignoreEncodingErrors) {
                return code;
            }

            @Override
            public boolean isNameCompatible(String name, Kind kind) {
                return !name.equals("package-info") && !name.equals("module-info");
            }
        };
    }
}
