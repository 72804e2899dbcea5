package dev.patchbay.dialect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Namespace;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.support.EventStream;
import dev.patchbay.support.JsonSocket;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What a client that asks is told of its topics. */
class DeliveryTopicsTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    private Namespace root;

    @Test
    void everyDialectSaysWhichTopicsChoseAnEventAndWhenTheServerEndsOne() {
        start(config -> {});
        SocketIoClient socketIo = server.engine().join("/", "{'withTopics':true}");
        JsonSocket rpc = new JsonSocket(server.socket("/rpc?withTopics=true"));
        JsonSocket json = new JsonSocket(server.socket("/ws?withTopics=true"));
        JsonSocket sockRpc = server.sockRpc("?withTopics=true");
        EventStream stream = server.events("?withTopics=true&topic=t:1");
        socketIo.call("'wsem:register','t:1'");
        rpc.ask("{'jsonrpc':'2.0','id':1,'method':'rpc.subscribe','params':['t:1']}");
        json.ask("{'identifier':'subscribe','arguments':'t:1'}");
        sockRpc.ask("{'messageType':48,'id':'1','topic':'t:1'}");

        root.to("t:1").emit("said", 7);
        root.to("t:1").leave("t:1");

        assertThat(List.of(socketIo.next(), socketIo.next()))
                .containsExactly(
                        "42['patchbay:event',{'event':'said','topics':['t:1']},7]",
                        "42['patchbay:unsubscribed',{'topic':'t:1'}]");
        assertThat(List.of(rpc.next(), rpc.next()))
                .containsExactly(
                        "{'jsonrpc':'2.0','method':'said','params':[7],'topics':['t:1']}",
                        "{'jsonrpc':'2.0','method':'patchbay:unsubscribed','params':[{'topic':'t:1'}]}");
        assertThat(List.of(json.next(), json.next()))
                .containsExactly(
                        "{'identifier':'said','data':7,'$topics':['t:1']}",
                        "{'identifier':'patchbay:unsubscribed','data':{'topic':'t:1'}}");
        assertThat(List.of(sockRpc.next(), sockRpc.next()))
                .containsExactly(
                        "{'messageType':49,'topic':'said','payload':{'publish':7},'topics':['t:1']}",
                        "{'messageType':49,'topic':'patchbay:unsubscribed','payload':{'publish':{'topic':'t:1'}}}");
        assertThat(List.of(stream.next(), stream.next()))
                .containsExactly(
                        "event: patchbay:event|data: {'event':'said','topics':['t:1'],'data':7}",
                        "event: patchbay:unsubscribed|data: {'topic':'t:1'}");
    }

    @Test
    void eachClientGetsItsOwnTopicsAndNoOtherRoomsName() {
        start(config -> {});
        SocketIoClient both = subscribed("{'withTopics':'true'}", "t:1", "t:2", "t:3");
        SocketIoClient one = subscribed("{'withTopics':true}", "t:2");
        SocketIoClient hidden = subscribed("{'withTopics':true}");
        SocketIoClient plain = subscribed("", "t:1");
        root.join("staff");

        root.to("staff", "t:1", "t:2").emit("n");
        root.leave("staff");
        root.to("t:1").except(both.id()).leave("t:1");
        root.emit("all");

        assertThat(both.next()).isEqualTo("42['patchbay:event',{'event':'n','topics':['t:1','t:2']}]");
        assertThat(one.next()).isEqualTo("42['patchbay:event',{'event':'n','topics':['t:2']}]");
        assertThat(List.of(hidden.next(), plain.next())).containsOnly("42['n']");
        assertThat(Stream.of(both, one, hidden, plain).map(SocketIoClient::next))
                .containsOnly("42['all']");
        assertThat(one.call("'wsem:unregister','t:2'"))
                .as("its own wish is no news")
                .isEqualTo("true");
        one.assertSilence();
    }

    @Test
    void aReplayHasTheTopicsOfEachMomentAndTellsOfALeaveOnce() {
        start(config -> config.recovery(Duration.ofMinutes(1)));
        SocketIoClient first = subscribed("{'withTopics':true}", "t:1", "t:2", "t:3");
        first.call("'wsem:unregister','t:3'");
        String auth = "{'withTopics':true,'pid':'" + first.welcome("pid") + "'";
        root.to("t:1", "t:2").emit("n", 1);
        root.to("t:1").leave("t:1");
        root.to("t:1", "t:2").emit("n", 2);

        SocketIoClient second = server.engine().join("/", auth + "}");

        assertThat(second.next()).startsWith("42['patchbay:event',{'event':'n','topics':['t:1','t:2']},1,'");
        String notice = second.next();
        assertThat(notice).startsWith("42['patchbay:unsubscribed',{'topic':'t:1'},'");
        String offset = notice.replaceAll(".*'(\\d+)']", "$1");
        SocketIoClient third = server.engine().join("/", auth + ",'offset':'" + offset + "'}");
        assertThat(third.next()).startsWith("42['patchbay:event',{'event':'n','topics':['t:2']},2,'");
        third.assertSilence();
    }

    private void start(Consumer<NamespaceConfig> more) {
        root = server.startRoot(more.andThen(config -> config.topic("t:{n}")));
    }

    private SocketIoClient subscribed(String auth, String... topics) {
        SocketIoClient client = server.engine().join("/", auth);
        Stream.of(topics).forEach(topic -> client.call("'wsem:register','" + topic + "'"));
        return client;
    }
}
