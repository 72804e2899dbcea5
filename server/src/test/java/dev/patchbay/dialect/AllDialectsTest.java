package dev.patchbay.dialect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.DialectConfig;
import dev.patchbay.Namespace;
import dev.patchbay.support.EventStream;
import dev.patchbay.support.JsonSocket;
import dev.patchbay.support.SampleHandlers;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AllDialectsTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    @Test
    void onePublishReachesEveryDialect() {
        Namespace root = server.start(SampleHandlers::declare).namespace("/");
        SocketIoClient socketIo = server.connect();
        JsonSocket sockRpc = server.sockRpc("");
        JsonSocket events = new JsonSocket(server.socket("/ws"));
        JsonSocket rpc = new JsonSocket(server.socket("/rpc"));
        EventStream sse = server.events("?topic=todo");
        socketIo.call("'wsem:register','todo'");
        sockRpc.ask("{'messageType':48,'id':'s','topic':'todo'}");
        events.ask("{'identifier':'subscribe','arguments':'todo'}");
        rpc.ask("{'jsonrpc':'2.0','id':1,'method':'rpc.subscribe','params':['todo']}");

        root.to("todo").emit("todo", Map.of("file", new byte[] {1, 2}));

        assertThat(List.of(socketIo.next(), socketIo.next()))
                .containsExactly("451-['todo',{'file':{'_placeholder':true,'num':0}}]", "binary [1, 2]");
        assertThat(sockRpc.next()).isEqualTo("{'messageType':49,'topic':'todo','payload':{'publish':{'file':'AQI='}}}");
        assertThat(events.next()).isEqualTo("{'identifier':'todo','data':{'file':'AQI='}}");
        assertThat(rpc.next()).isEqualTo("{'jsonrpc':'2.0','method':'todo','params':[{'file':'AQI='}]}");
        assertThat(sse.next()).isEqualTo("event: todo|data: {'file':'AQI='}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            /_ws | {'messageType':32,'id':'a','cmd':'echo','payload':%s}
            /ws  | {'identifier':'echo','arguments':%s}
            /rpc | {'jsonrpc':'2.0','id':1,'method':'echo','params':[%s]}
            """)
    void middlewareAndLimitsHoldOnEveryWire(String path, String request) {
        server.start(app -> app.limits(limits -> limits.messageBytes(1000)).namespace("/", root -> {
            SampleHandlers.declare(root);
            root.aroundCall(
                    (call, next) -> "seen by " + call.client().handshake().dialect());
        }));
        JsonSocket client = path.equals("/_ws") ? server.sockRpc("") : new JsonSocket(server.socket(path));

        assertThat(client.ask(request.formatted("1"))).contains("seen by ");
        assertThat(client.ask(request.formatted("[".repeat(130) + "]".repeat(130))))
                .contains("limits.jsonDepth");
        assertThat(client.ask(request.formatted("1".repeat(1000)))).contains("close 1009", "limits.messageBytes");
        assertThat(server.socket(path, "Origin: https://other.test").response()).startsWith("HTTP/1.1 403");
    }

    @Test
    void eachDialectCanBeMovedOrSwitchedOff() {
        server.start(app -> SampleHandlers.declare(app)
                .socketIo(DialectConfig::disable)
                .sockRpc(DialectConfig::disable)
                .jsonEvents(json -> json.path("/live"))
                .jsonRpc(DialectConfig::disable)
                .sse(DialectConfig::disable));

        assertThat(Stream.of("/socket.io/", "/wsem.js", "/_ws", "/ws", "/rpc", "/events"))
                .allMatch(path -> server.http().get(path).status() == 404);
        assertThat(new JsonSocket(server.socket("/live")).ask("{'identifier':'echo','arguments':1}"))
                .contains("'data':1");
    }
}
