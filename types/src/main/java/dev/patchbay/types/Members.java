package dev.patchbay.types;

import static java.util.stream.Collectors.joining;

import dev.patchbay.internal.wire.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The members of a TypeScript object type. */
final class Members {
    private static final Pattern IDENTIFIER = Pattern.compile("[A-Za-z_$][\\w$]*");
    private static final Pattern PARAMETER = Pattern.compile("\\{\\w+}");

    /** {@code name} is as it was declared, and {@code covers} is what TypeScript takes it to stand for. */
    private record Member(String name, Pattern covers, String text) {
        boolean overlaps(Member other) {
            return covers.matcher(other.name).matches()
                    || other.covers.matcher(name).matches();
        }
    }

    /** TypeScript refuses a member that a pattern beside it covers with another type, so those go in separate groups. */
    private final List<List<Member>> groups = new ArrayList<>(List.of(new ArrayList<>()));

    /** The type of the names that fit a pattern such as {@code feed:{name}}. */
    static String namesMatching(String pattern) {
        if (!PARAMETER.matcher(pattern).find()) {
            return Json.of(pattern).toString();
        }
        return fixedParts(pattern)
                .map(part -> Json.of(part).toString())
                .map(quoted -> quoted.substring(1, quoted.length() - 1).replace("`", "\\`"))
                .collect(joining("${string}", "`", "`"));
    }

    Members add(String name, String type) {
        return add(name, Pattern.quote(name), key(name) + ": " + type);
    }

    Members addOptional(String name, String type) {
        return add(name, Pattern.quote(name), key(name) + "?: " + type);
    }

    Members addPattern(String pattern, String type) {
        if (!PARAMETER.matcher(pattern).find()) {
            return add(pattern, type);
        }
        String covers = fixedParts(pattern).map(Pattern::quote).collect(joining(".*"));
        return add(pattern, covers, "[name: " + namesMatching(pattern) + "]: " + type);
    }

    String literal() {
        return groups.stream().map(Members::braces).collect(joining(" & "));
    }

    String declaration(String name) {
        return groups.size() == 1 ? "export interface " + name + " " + literal() : Types.alias(name, literal());
    }

    private Members add(String name, String covers, String text) {
        Member member = new Member(name, Pattern.compile(covers, Pattern.DOTALL), text);
        groups.stream()
                .filter(group -> group.stream().noneMatch(member::overlaps))
                .findFirst()
                .ifPresentOrElse(group -> group.add(member), () -> groups.add(new ArrayList<>(List.of(member))));
        return this;
    }

    private static String braces(List<Member> group) {
        return group.isEmpty()
                ? "{}"
                : group.stream().map(member -> (member.text + ";").indent(2)).collect(joining("", "{\n", "}"));
    }

    private static Stream<String> fixedParts(String pattern) {
        return Stream.of(PARAMETER.split(pattern, -1));
    }

    private static String key(String name) {
        return IDENTIFIER.matcher(name).matches() ? name : Json.of(name).toString();
    }
}
