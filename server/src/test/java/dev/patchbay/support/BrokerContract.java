package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Audience;
import dev.patchbay.Namespace;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.User;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The promises of {@code Broker}, as an application sees them. The clients are on one node, and the sender on any. */
public abstract class BrokerContract {
    @RegisterExtension
    protected final TestServer server = new TestServer();

    private Namespace sender;
    private SocketIoClient ann;
    private SocketIoClient annAgain;
    private SocketIoClient bob;

    /** Starts the nodes, the clients' one last, and returns the namespace {@code /} of the one that sends. */
    protected abstract Namespace start(Consumer<NamespaceConfig> root);

    @BeforeEach
    void connect() {
        sender = start(root -> {
            root.authenticate(handshake -> User.of(Objects.requireNonNullElse(handshake.token(), "guest")));
            root.on("join", String.class, (call, room) -> call.client().join(room));
            root.on("mood", String.class, (call, mood) -> call.client().set("mood", mood));
        });
        ann = server.connectAs("ann");
        annAgain = server.connectAs("ann");
        bob = server.connectAs("bob");
        ann.call("'join','red'");
        ann.call("'join','blue'");
        bob.call("'join','blue'");
    }

    @Test
    void eachChosenClientIsReachedOnce() {
        assertReaches(sender, ann, annAgain, bob);
        assertReaches(sender.to("red"), ann);
        assertReaches(sender.to("red", "blue").to("blue"), ann, bob);
        assertReaches(sender.to(bob.id()), bob);
        assertReaches(sender.toClient(bob.id()), bob);
        assertReaches(sender.toUser("ann").to("red"), ann, annAgain);
        assertReaches(sender.to("blue").asVolatile(), ann, bob);
    }

    @Test
    void exclusionsWin() {
        assertReaches(sender.except("red"), annAgain, bob);
        assertReaches(sender.to("blue").except(bob.id()), ann);
        assertReaches(sender.exceptUser("ann"), bob);
    }

    @Test
    void noRoomMeansNobody() {
        assertReaches(sender.to());
        assertReaches(sender.to("empty"));
        assertReaches(sender.to("ann"));
    }

    @Test
    void joinsAndLeavesByTarget() {
        sender.toUser("ann").join("green");
        sender.to("red").leave("green");

        assertReaches(sender.to("green"), annAgain);
    }

    @Test
    void listsClientsInOrderWithUserRoomsAndAttributes() {
        bob.call("'mood','calm'");

        Audience.Roster roster = Wait.result(sender.to("blue").clients());

        assertThat(roster.partial()).isFalse();
        assertThat(roster.clients())
                .extracting(
                        client -> client.id() + client.user().id() + client.rooms() + client.get("mood", String.class))
                .containsExactly(ann.id() + "ann[red, blue]null", bob.id() + "bob[blue]calm");
    }

    @Test
    void gathersEveryonesAnswersAndNamesTheSilent() {
        CompletableFuture<Audience.Answers> asked = sender.to("blue").ask(Duration.ofSeconds(5), "vote", "tea?");

        assertThat(List.of(ann.next(), bob.next())).containsOnly("420['vote','tea?']");
        ann.send("461-0[{'_placeholder':true,'num':0}]").socket.send(new byte[] {7});
        ann.assertSilence();
        server.advance(Duration.ofSeconds(5));

        Audience.Answers answers = Wait.result(asked);
        assertThat(answers.byClient()).containsOnlyKeys(ann.id());
        assertThat(answers.byClient().get(ann.id()).get(0).as(byte[].class)).containsExactly(7);
        assertThat(answers.unanswered()).containsExactly(bob.id());
        assertThat(answers.partial()).isFalse();
    }

    /** F23. */
    @Test
    void joinEmitAndDisconnectArriveInOrder() {
        SocketIoClient client = server.engine();
        for (int round = 0; round < 1000; round++) {
            Audience target = sender.toClient(client.join("/", "").id());

            target.join("last");
            sender.to("last").emit("bye", round);
            target.disconnect();

            assertThat(client.next()).startsWith("42['bye'," + round);
            assertThat(client.next()).isEqualTo("41");
        }
    }

    private void assertReaches(Audience audience, SocketIoClient... expected) {
        Wait.result(audience.emit("chosen"));
        sender.emit("marker");
        for (SocketIoClient client : List.of(ann, annAgain, bob)) {
            if (List.of(expected).contains(client)) {
                assertThat(client.next()).startsWith("42['chosen'");
            }
            assertThat(client.next()).startsWith("42['marker'");
        }
    }
}
