package dev.patchbay.guards;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.AppConfig;
import dev.patchbay.DialectConfig;
import dev.patchbay.HandlerConfig;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import dev.patchbay.guards.Doors.Door;
import dev.patchbay.guards.Doors.Visit;
import dev.patchbay.internal.model.PlainUser;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Tries every cell of the table in docs/security.md, and fails if a door or a guard is not in it. */
class GuardsTest {
    private static final int RATE = 10;

    /** The column for each declaration that can refuse a client. */
    private static final Map<String, String> GUARDS = Map.of(
            "authenticate", "Authentication",
            "beforeConnect", "Connection middleware",
            "roles", "Roles",
            "topic", "Topic rules",
            "rateLimit", "Rate limits");

    /** Each other declaration of a namespace or a handler. {@code aroundCall} is part of the handler that it wraps. */
    private static final String NOT_GUARDS = "on reply task otherwise aroundCall onConnect onDisconnect onRoomChange"
            + " recovery presence presenceCount controller helper emitters event describeApi isolateAnonymousKeys"
            + " inline returns progress";

    @RegisterExtension
    final TestServer server = new TestServer();

    private final CompletableFuture<Void> taskBegun = new CompletableFuture<>();
    private final AtomicInteger runs = new AtomicInteger();
    private final Doors doors = new Doors(server, taskBegun);
    private final Map<String, Consumer<Door>> probes = Map.of(
            "Origin", this::origin,
            "Authentication", door -> refuses(door, "unknown", "invalid credentials"),
            "Connection middleware", door -> refuses(door, "blocked", "not on the list"),
            "Roles", this::roles,
            "Topic rules", this::topicRules,
            "Rate limits", this::rateLimits,
            "Bans", this::bans,
            "Expiry", this::expiry);

    private Patchbay patchbay;

    @Test
    void everyDoorHasARowAndEveryGuardAColumn() throws IOException {
        List<List<String>> table = table();
        List<String> columns = table.get(0).subList(1, table.get(0).size());
        List<String> rows = table.stream().skip(1).map(row -> row.get(0)).toList();

        assertThat(rows).containsExactlyInAnyOrderElementsOf(doors.all().keySet());
        assertThat(columns).containsExactlyInAnyOrderElementsOf(probes.keySet()).containsAll(GUARDS.values());
        assertThat(rows.stream().map(GuardsTest::letters)).containsAll(dialects());
        assertThat(Stream.of(NamespaceConfig.class, HandlerConfig.class)
                        .flatMap(type -> Stream.of(type.getMethods()))
                        .map(Method::getName))
                .as("declarations that are in neither GUARDS nor NOT_GUARDS")
                .filteredOn(name -> !GUARDS.containsKey(name))
                .isSubsetOf(NOT_GUARDS.split(" ", -1));
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource("cells")
    void theGuardHoldsAtTheDoor(String name, String guard, String cell) {
        start(name.equals("upstream"));
        Door door = doors.all().get(name);

        if (cell.startsWith("yes")) {
            probes.get(guard).accept(door);
            return;
        }
        assertThat(cell).isEqualTo("-");
        Visit visit = door.enter().apply("staff");
        switch (guard) {
            case "Roles" -> assertThat(visit.call).as("a way to call").isNull();
            case "Topic rules" ->
                assertThat(visit.subscribe).as("a way to subscribe").isNull();
            // Only the admin's namespace is not the application's to declare.
            default -> assertThat(name + ": " + guard).isEqualTo("admin UI: Connection middleware");
        }
    }

    static Stream<Arguments> cells() throws IOException {
        List<List<String>> table = table();
        List<String> head = table.get(0);
        return table.stream()
                .skip(1)
                .flatMap(row -> IntStream.range(1, head.size())
                        .mapToObj(column -> Arguments.of(row.get(0), head.get(column), row.get(column))));
    }

    private void origin(Door door) {
        assertThat(doors.knock(door, "https://other.test")).isEqualTo("403");
        assertThat(doors.knock(door, "https://app.test")).isIn("101", "200");
    }

    private void refuses(Door door, String token, String cause) {
        assertThat(door.enter().apply(token).use.get()).contains(cause);
        assertThat(runs).hasValue(0);
        assertThat(door.enter().apply("plain").use.get()).contains("done");
    }

    private void roles(Door door) {
        assertThat(door.enter().apply("plain").call.apply("manage")).contains("needs one of the roles");
        assertThat(runs).hasValue(0);
        assertThat(door.enter().apply("staff").call.apply("manage")).contains("done");
    }

    private void topicRules(Door door) {
        doors.holdsTopic = true;
        assertThat(door.enter().apply("plain").subscribe.apply("staff")).contains("may not subscribe");
        assertThat(Wait.result(patchbay.namespace("/").hasSubscribers("staff"))).isFalse();
        assertThat(door.enter().apply("staff").subscribe.apply("staff")).doesNotContain("may not");
        assertThat(Wait.result(patchbay.namespace("/").hasSubscribers("staff"))).isTrue();
    }

    private void rateLimits(Door door) {
        assertThat(door.enter().apply("plain").repeat.apply(RATE + 1)).contains("too many");
        assertThat(runs).hasValueLessThanOrEqualTo(RATE);
    }

    private void bans(Door door) {
        Supplier<String> end = door.enter().apply("plain").stay.get();

        Wait.result(patchbay.disconnectUser("ann"));
        Wait.result(patchbay.disconnectUser("patchbay:admin"));

        assertThat(end.get()).containsPattern("41$|41/admin|close 4000|patchbay:disconnect|cancelled");
    }

    private void expiry(Door door) {
        Supplier<String> end = door.enter().apply("plain").stay.get();

        server.advance(Duration.ofHours(12));

        assertThat(end.get()).contains("the token has expired");
    }

    private void start(boolean withUpstream) {
        int upstream = withUpstream
                ? server.start(app -> app.post("/work", request -> work())).port()
                : 0;
        patchbay = server.start(app -> {
            app.allowOrigins("https://app.test").heartbeat(Duration.ofDays(1), Duration.ofDays(1));
            app.adminUi("root", Doors.PASSWORD);
            app.get("/work", request -> work());
            app.namespace("/open", open -> {});
            app.namespace("/", this::guard);
            app.sockRpc(sockRpc -> {
                sockRpc.gatewayNamespace("/");
                sockRpc.openRoutes("GET /work");
                sockRpc.openHeaders();
                if (withUpstream) {
                    sockRpc.upstream("billing", URI.create("http://127.0.0.1:" + upstream));
                }
            });
        });
    }

    /** Every token is Ann's. */
    private void guard(NamespaceConfig root) {
        root.authenticate(handshake -> {
            Instant expiry = Instant.now().plusSeconds(600);
            return switch (String.valueOf(handshake.token())) {
                case "plain" -> new PlainUser("ann", Set.of(), expiry);
                case "staff", "blocked" -> new PlainUser("ann", Set.of(handshake.token()), expiry);
                case "lasting" -> User.of("ann", "staff");
                default -> throw new Refusal(401, "invalid credentials");
            };
        });
        root.beforeConnect(client -> {
            if (client.user().roles().contains("blocked")) {
                throw new Refusal(403, "not on the list");
            }
        });
        root.recovery(Duration.ofMinutes(1)).rateLimit(RATE, Duration.ofHours(1));
        root.topic("news").topic("staff", NamespaceConfig.TopicRule.roles("staff"));
        root.reply("work", call -> work());
        root.reply("manage", call -> work()).roles("staff");
        root.task("endless", task -> {
            taskBegun.complete(null);
            return new CompletableFuture<>();
        });
    }

    private String work() {
        runs.incrementAndGet();
        return "done";
    }

    /** By their settings and by their packages, so that one which is mounted without settings counts too. */
    private static List<String> dialects() throws IOException {
        Stream<String> configured = Stream.of(AppConfig.class.getMethods())
                .filter(method -> method.getParameterCount() == 1
                        && method.getGenericParameterTypes()[0] instanceof ParameterizedType consumer
                        && consumer.getActualTypeArguments()[0] instanceof Class<?> settings
                        && DialectConfig.class.isAssignableFrom(settings))
                .map(Method::getName);
        try (Stream<Path> files = Files.list(Path.of("src/main/java/dev/patchbay/internal/dialect"))) {
            Stream<String> packages = files.filter(Files::isDirectory)
                    .map(folder -> folder.getFileName().toString());
            List<String> names = Stream.concat(configured, packages)
                    .map(GuardsTest::letters)
                    .distinct()
                    .toList();
            assertThat(names).hasSizeGreaterThanOrEqualTo(5);
            return names;
        }
    }

    private static String letters(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", "");
    }

    private static List<List<String>> table() throws IOException {
        return Files.readAllLines(Path.of("../docs/security.md")).stream()
                .dropWhile(line -> !line.startsWith("| Door |"))
                .takeWhile(line -> line.startsWith("|"))
                .filter(line -> !line.startsWith("|---"))
                .map(line -> List.of(line.substring(2, line.length() - 2).split(" \\| ", -1)))
                .toList();
    }
}
