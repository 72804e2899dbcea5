package dev.patchbay.guards;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.NamespaceConfig;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import java.time.Duration;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RefreshTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    @Test
    void aTokenThatTheMiddlewareRefusesLeavesTheOldInForce() {
        start(root -> {
            root.beforeConnect(client -> client.set("role", client.handshake().token()));
            root.beforeConnect(client -> {
                if ("guest".equals(client.get("role", String.class))) {
                    throw new Refusal(403, "staff only");
                } else if (client.user().roles().contains("pest")) {
                    client.disconnect();
                }
            });
        });
        SocketIoClient client = server.connectAs("staff");

        assertThat(client.call("'patchbay:refresh','guest'")).contains("staff only");
        assertThat(client.call("'patchbay:refresh','pest'")).contains("not admitted to /");
        assertThat(client.call("'state'")).isEqualTo("'[staff] [] staff'");
    }

    @Test
    void whatTheMiddlewareDoesIsNotRepeated() {
        start(root -> {
            root.beforeConnect(client -> {
                client.set("role", "first");
                client.join("lobby");
                client.emit("hello");
                if (client.isConnected()) {
                    client.namespace().emit("arrived");
                    client.handshake().namespace().toUser("ann").join("hall");
                }
            });
            root.on("move", call -> {
                call.client().leave("lobby");
                call.client().set("role", "changed");
            });
        });
        SocketIoClient client = server.connectAs("staff");
        assertThat(client.next()).isEqualTo("42['hello']");
        client.call("'move'");

        assertThat(client.call("'patchbay:refresh','owner'")).isEqualTo("true");
        assertThat(client.call("'state'")).isEqualTo("'[owner] [] changed'");
    }

    @Test
    void aTopicEndsIfItsOwnRuleNoLongerAgreesButARoomThatTheApplicationChoseStays() {
        start(root -> {
            root.topic("plans", (client, topic) -> client.user().roles().contains("staff"));
            root.topic("news").topic("invited", (client, topic) -> false);
            root.on("invite", call -> call.client().join("invited"));
        });
        SocketIoClient client = server.connectAs("staff");
        client.call("'wsem:register','plans'");
        client.call("'wsem:register','news'");
        client.call("'invite'");

        assertThat(client.emit("'patchbay:refresh','guest'").next()).contains("may no longer subscribe to `plans`");
        assertThat(client.call("'state'")).isEqualTo("'[guest] [invited, news] null'");
    }

    @Test
    void aResumeAsksTheRulesThatAreRecheckedAndTheOthersAreWarnedOf() {
        start(root -> {
            root.recovery(Duration.ofMinutes(1));
            root.topic("news")
                    .topic("once", (client, topic) -> client.user().roles().contains("staff"));
            root.topic(
                    "plans",
                    NamespaceConfig.TopicRule.rechecked(
                            (client, topic) -> client.user().roles().contains(client.get("role", String.class))));
            root.on("prepare", call -> call.client().set("role", "staff"));
        });
        SocketIoClient lenient = subscribedTo("once");
        SocketIoClient strict = subscribedTo("plans");

        assertThat(server.log.expect("TopicRule.rechecked")).contains("the topics [once]");
        assertThat(resumeAs("guest", lenient).call("'state'")).isEqualTo("'[guest] [once] staff'");
        assertThat(resumeAs("staff", strict).call("'state'")).isEqualTo("'[staff] [plans] staff'");
        assertThat(resumeAs("guest", strict).call("'state'")).isEqualTo("'[guest] [] null'");
    }

    private SocketIoClient subscribedTo(String topic) {
        SocketIoClient client = server.connectAs("staff");
        client.call("'prepare'");
        assertThat(client.call("'wsem:register','" + topic + "'")).isEqualTo("true");
        return client;
    }

    private SocketIoClient resumeAs(String token, SocketIoClient former) {
        return server.engine().join("/", "{'token':'" + token + "','pid':'" + former.welcome("pid") + "'}");
    }

    private void start(Consumer<NamespaceConfig> rules) {
        server.startRoot(rules.andThen(root -> {
            root.authenticate(handshake -> User.of("ann", handshake.token()));
            root.reply(
                    "state",
                    call -> call.client().user().roles() + " "
                            + new TreeSet<>(call.client().rooms()) + " "
                            + call.client().get("role", String.class));
        }));
    }
}
