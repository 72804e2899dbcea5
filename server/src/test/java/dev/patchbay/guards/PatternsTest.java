package dev.patchbay.guards;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.NamespaceConfig.TopicRule;
import dev.patchbay.internal.config.support.NamePattern;
import dev.patchbay.internal.config.support.PatternTable;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PatternsTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    @Test
    void aBroadPatternDoesNotShadowAStricterOne() {
        server.start(app -> {
            app.namespace("/", root -> root.topic("room:{id}").topic("room:staff-{id}", TopicRule.roles("staff")));
            app.namespace("/team/{id}", team -> {});
            app.namespace("/team/staff-{id}", staff -> staff.authenticate(handshake -> null));
            app.get("/files/{name}", request -> "any");
            app.get("/files/{name}.key", request -> "key");
        });
        SocketIoClient client = server.connect();

        assertThat(client.call("'wsem:register','room:staff-1'")).contains("403");
        assertThat(client.call("'wsem:register','room:1'")).isEqualTo("true");
        assertThat(client.send("40/team/staff-1,").next()).contains("not authenticated");
        assertThat(server.http().get("/files/a.key").text()).isEqualTo("key");
        assertThat(server.log.matching("more specific")).isEmpty();
    }

    @Test
    void theOrderOfDeclarationDoesNotMatter() {
        List<String> patterns =
                new ArrayList<>(List.of("{a}:{b}", "r:{b}", "r:s{b}", "r:s-{b}", "r:s-{b}-{c}", "r:s-1"));
        Random random = new Random(1);
        for (int round = 0; round < 100; round++) {
            Collections.shuffle(patterns, random);
            PatternTable<String> table = tableOf(patterns);

            assertThat(List.of("q:1", "r:1", "r:s1", "r:s-2", "r:s-1-2", "r:s-1"))
                    .extracting(name -> table.find(name).value())
                    .containsExactly("{a}:{b}", "r:{b}", "r:s{b}", "r:s-{b}", "r:s-{b}-{c}", "r:s-1");
            assertThat(table.ties()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "room:{id} {kind}:staff,             1",
        "room:{id} {kind}:staff room:staff,  0",
        "a-{x} {x}-b,                        1",
        "a:{x}:{y} {x}:{y}:b a:{x}:b,        0",
        "room:{id} feed:{id},                0",
        "room:{id} room:{id}:staff,          0",
        "{name} a:{id},                      0",
        "{x}.png {x}.gif,                    0"
    })
    void onlyPatternsThatShareAnUndecidedNameTie(String patterns, int ties) {
        assertThat(tableOf(List.of(patterns.split(" ", -1))).ties()).hasSize(ties);
    }

    @Test
    void aTieIsWarnedOfAndGoesToTheFirst() {
        server.start(app -> app.namespace(
                        "/", root -> root.topic("room:{id}").topic("{kind}:staff", TopicRule.roles("staff")))
                .namespace("/a/{x}", first -> {})
                .namespace("/{x}/b", second -> {}));

        assertThat(server.log.expect("the topics")).contains("'room:{id}' and '{kind}:staff' both match 'room:staff'");
        assertThat(server.log.expect("The namespaces")).contains("'/a/b'");
        assertThat(server.connect().call("'wsem:register','room:staff'")).isEqualTo("true");
    }

    private static PatternTable<String> tableOf(List<String> patterns) {
        PatternTable<String> table = new PatternTable<>();
        patterns.forEach(pattern -> table.add("the topic", NamePattern.room(pattern), pattern));
        return table;
    }
}
