package dev.patchbay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.support.Quotes;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

class HelpersTest {
    record Search(
            String text,
            int page,
            List<String> tags,
            @Nullable String sort) {}

    @RegisterExtension
    final TestServer server = new TestServer();

    private final BlockingQueue<String> seen = new LinkedBlockingQueue<>();

    @Test
    void presenceListsTheRoomAndAnnouncesJoinsAndLeaves() {
        server.startRoot(root -> root.authenticate(handshake -> User.of(handshake.token()))
                .topic("room:{id}")
                .presence("room:{id}"));
        SocketIoClient ann = server.connectAs("ann");
        SocketIoClient bob = server.connectAs("bob");
        String annIs = "{'id':'" + ann.id() + "','user':'ann'}";
        String bobIs = "{'id':'" + bob.id() + "','user':'bob'}";

        assertThat(ann.emit("'wsem:register','room:1'").next())
                .isEqualTo("42['presence:list',{'room':'room:1','clients':[" + annIs + "]}]");
        assertThat(bob.call("'presence:list','room:1'")).contains("only its members");
        assertThat(bob.emit("'wsem:register','room:1'").next()).contains("'clients':[" + annIs + "," + bobIs + "]");
        assertThat(ann.next()).isEqualTo("42['presence:join',{'room':'room:1','client':" + bobIs + "}]");

        bob.socket.reset();
        assertThat(ann.next()).isEqualTo("42['presence:leave',{'room':'room:1','client':" + bobIs + "}]");
        assertThat(ann.call("'presence:list','room:1'")).isEqualTo("{'room':'room:1','clients':[" + annIs + "]}");
    }

    @Test
    void wsemsNamesListenerAndQuestion() {
        Namespace root = server.start(app -> app.socketIo(socketIo -> socketIo.subscribeEvents("follow", "unfollow"))
                        .namespace(
                                "/",
                                config -> config.topic("todo")
                                        .onRoomChange(
                                                "todo",
                                                change -> seen.add(change.joined() + " "
                                                        + change.members().size()))))
                .namespace("/");
        SocketIoClient client = server.connect();

        client.emit("'follow','todo'").call("'follow','todo'");
        assertThat(Wait.next(seen)).isEqualTo("true 1");
        assertThat(Wait.result(root.hasSubscribers("todo"))).isTrue();
        client.emit("'unfollow','todo'");
        assertThat(Wait.next(seen)).isEqualTo("false 0");
        assertThat(Wait.result(root.hasSubscribers("todo"))).isFalse();
        assertThat(server.http().get("/wsem.js").text()).contains("[\"follow\",\"unfollow\"]");
    }

    @Test
    void socketHelperSendsItsFourMessages() {
        server.startRoot(SocketHelper.create()::declare);
        SocketIoClient a = server.connect();
        assertThat(a.next()).isEqualTo(message("CONNECTION", a, "", a));
        SocketIoClient b = server.connect();

        assertThat(b.next()).isEqualTo(message("CONNECTION", b, "", a, b));
        assertThat(a.next()).isEqualTo(message("NEW_CONNECTION", b, "", a, b));
        b.emit("'message',{'type':'T','payload':{'x':1},'other':2}").emit("'message'");
        assertThat(List.of(a.next(), b.next()))
                .containsOnly(message("MESSAGE", b, ",'event':'T','data':{'x':1}", a, b));
        assertThat(List.of(a.next(), b.next())).containsOnly(message("MESSAGE", b, "", a, b));
        b.close();
        assertThat(a.next()).isEqualTo(message("DISCONNECTION", b, "", a));
    }

    @Test
    void socketHelpersOverridesSilenceAMessageButNotItsHook() {
        server.startRoot(SocketHelper.create()
                .without(SocketHelper.Message.CONNECTION)
                .without(SocketHelper.Message.MESSAGE)
                .onConnection((client, clients) -> seen.add("came " + clients.size()))
                .onDisconnection((client, clients) -> seen.add("went " + clients.size()))::declare);
        SocketIoClient client = server.connect();

        assertThat(Wait.next(seen)).isEqualTo("came 1");
        assertThat(client.call("'message','x'")).contains("404");
        client.close();
        assertThat(Wait.next(seen)).isEqualTo("went 0");
    }

    @Test
    void getApiDescribesHandlersAndEventsOnlyWhereAskedFor() {
        server.startRoot(root -> {
            root.describeApi("shop", 1.1).event("stock", Integer.class);
            root.reply("search", Search.class, (call, search) -> List.of())
                    .returns(new TypeReference<List<String>>() {});
        });

        assertThat(JsonMapper.shared().readTree(Quotes.toJson(server.connect().call("'getAPI',{}"))))
                .isEqualTo(JsonMapper.shared()
                        .readTree(Quotes.toJson("{'label':'shop','version':1.1,'evts':{'stock':{'data':0}},"
                                + "'methods':{'search':{'msg':{'text':'','page':0,'tags':[]},'resp':[]}}}")));
        server.startRoot(root -> {});
        assertThat(server.connect().call("'getAPI',{}")).contains("404");
    }

    @Test
    void aRelayedActionDoesNotEcho() {
        server.startRoot(root -> Vuex.relay(root, "say", "heard"));
        SocketIoClient sender = server.connect();
        SocketIoClient other = server.connect();

        sender.emit("'say',1");
        assertThat(other.next()).isEqualTo("42['heard',1]");
        assertThat(other.call("'heard',1")).isEmpty();

        sender.assertSilence();
        assertThatThrownBy(() -> server.startRoot(root -> Vuex.relay(root, "say", "say")))
                .hasMessageContaining("echo for ever");
    }

    private static String message(String type, SocketIoClient about, String more, SocketIoClient... clients) {
        String ids = Stream.of(clients).map(client -> "'" + client.id() + "'").collect(Collectors.joining(","));
        return "42['message',{'type':'" + type + "','payload':{'clientID':'" + about.id() + "','clients':[" + ids + "]"
                + more + "}}]";
    }
}
