package dev.patchbay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoomsTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    @Test
    void onlyDeclaredTopicsCanBeSubscribedAndTheirRuleDecides() {
        Namespace root = server.startRoot(config -> {
            config.topic("room:{id}", (client, topic) -> topic.param("id").equals("1"));
            config.onConnect(client -> client.join("staff"));
        });
        SocketIoClient client = server.connect();

        assertThat(client.call("'wsem:register','room:1'")).isEqualTo("true");
        assertThat(client.call("'wsem:register','room:2'")).contains("you may not subscribe to `room:2`", "403");
        assertThat(client.call("'wsem:register','room:1:staff'")).contains("is not a topic of /");
        assertThat(client.call("'wsem:unregister','staff'")).contains("is not a topic of /");
        assertThat(client.call("'wsem:register',5")).contains("expected a string, got a number");
        assertThat(root.clients().join().clients().get(0).rooms()).containsExactly("staff", "room:1");

        assertThat(client.call("'wsem:unregister','room:1'")).isEqualTo("true");
        root.to("room:1").emit("news");
        client.assertSilence();
    }

    @Test
    void aHandlerReadsItsOwnJoinsAndLeaves() {
        server.startRoot(root -> root.reply("move", call -> {
            call.client().join("a");
            call.client().join("b");
            call.client().leave("a");
            return call.client().rooms();
        }));

        assertThat(server.connect().call("'move'")).isEqualTo("['b']");
    }

    @Test
    void othersLeavesOutTheSender() {
        server.startRoot(root -> root.on(
                "wave", call -> call.others().emit("waved", call.client().id())));
        SocketIoClient sender = server.connect();
        SocketIoClient other = server.connect();

        assertThat(sender.call("'wave'")).isEmpty();
        assertThat(other.next()).isEqualTo("42['waved','" + sender.id() + "']");
    }

    @Test
    void aRoomNamedLikeAClientDoesNotHearWhatIsMeantForThatClient() {
        Namespace root = server.startRoot(config ->
                config.on("join", String.class, (call, room) -> call.client().join(room)));
        SocketIoClient owner = server.connect();
        SocketIoClient curious = server.connect();
        curious.call("'join','" + owner.id() + "'");

        root.toClient(owner.id()).emit("private");

        assertThat(owner.next()).isEqualTo("42['private']");
        assertThat(curious.call("'join','\\u0001" + owner.id() + "'")).contains("control character");
    }

    /** F23, through the client itself. {@code BrokerContract} has it through an audience. */
    @ParameterizedTest
    @ValueSource(strings = {"worker", "inline"})
    void joinEmitAndDisconnectTakeEffectInOrder(String event) {
        Handlers.On farewell = call -> {
            call.client().join("last");
            call.to("last").emit("bye");
            call.client().disconnect();
        };
        server.startRoot(root -> {
            root.on("worker", farewell);
            root.on("inline", farewell).inline();
        });
        SocketIoClient client = server.engine();

        for (int round = 0; round < 1000; round++) {
            client.join("/", "").emit("'" + event + "'");
            assertThat(List.of(client.next(), client.next())).containsExactly("42['bye']", "41");
        }
    }

    /** F17. */
    @Test
    void parallelSendersKeepTheirAttachmentsAndTheirOrder() {
        Patchbay patchbay = server.start(
                app -> app.limits(limits -> limits.outboundBytes(16 << 20)).namespace("/", root -> {}));
        SocketIoClient client = server.connect();
        Audience audience = patchbay.namespace("/").toClient(client.id());
        for (int id = 0; id < 16; id++) {
            byte thread = (byte) id;
            new Thread(() -> IntStream.range(0, 1000)
                            .forEach(n -> audience.emit(
                                    "pair", thread, n, new byte[] {thread}, ByteBuffer.wrap(new byte[] {(byte) n}))))
                    .start();
        }

        int[] next = new int[16];
        for (int i = 0; i < 16_000; i++) {
            String head = client.next();
            int thread = Integer.parseInt(head.split(",", -1)[1]);
            int n = next[thread]++;
            assertThat(head)
                    .isEqualTo("452-['pair'," + thread + "," + n
                            + ",{'_placeholder':true,'num':0},{'_placeholder':true,'num':1}]");
            assertThat(client.socket.nextFrame().payload()).containsExactly(thread);
            assertThat(client.socket.nextFrame().payload()).containsExactly((byte) n);
        }
    }

    @Test
    void anArrayOrNullIsOneArgument() {
        Namespace root = server.startRoot(config -> {});
        SocketIoClient client = server.connect();

        root.emit("names", (Object[]) new String[] {"a", "b"});
        root.emit("none", (Object[]) null);

        assertThat(List.of(client.next(), client.next())).containsExactly("42['names',['a','b']]", "42['none',null]");
    }

    @Test
    void aQuestionIsAnsweredTimesOutOrFailsWhenTheClientLeaves() {
        BlockingQueue<Client> clients = new LinkedBlockingQueue<>();
        server.startRoot(root -> root.onConnect(clients::add));
        SocketIoClient remote = server.connect();
        Client client = Wait.next(clients);

        CompletableFuture<Arguments> answered = client.ask(Duration.ofSeconds(1), "sum", 1, 2);
        CompletableFuture<Arguments> late = client.ask(Duration.ofSeconds(2), "late");
        CompletableFuture<Arguments> abandoned = client.ask(Duration.ofSeconds(3), "never");

        assertThat(remote.next()).isEqualTo("420['sum',1,2]");
        remote.send("430[3]");
        assertThat(Wait.result(answered).get(0).as(Integer.class)).isEqualTo(3);
        server.advance(Duration.ofSeconds(2));
        assertThatThrownBy(() -> Wait.result(late))
                .cause()
                .isInstanceOf(TimeoutException.class)
                .hasMessage("no answer to 'late' in 2000 ms");
        remote.send("431['too late']").close();
        assertThatThrownBy(() -> Wait.result(abandoned)).cause().hasMessage("the client left before it answered");
    }

    @Test
    void aHandlerMayBlockOnItsOwnClientsAnswer() {
        server.startRoot(root -> root.reply(
                "confirm", call -> call.client().ask(Wait.PATIENCE, "sure?").get()));
        SocketIoClient client = server.connect();

        client.begin("'confirm'");

        assertThat(client.next()).isEqualTo("420['sure?']");
        assertThat(client.send("430['yes',1]").next()).isEqualTo("431['yes',1]");
    }
}
