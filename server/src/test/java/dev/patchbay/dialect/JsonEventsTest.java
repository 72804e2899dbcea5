package dev.patchbay.dialect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Namespace;
import dev.patchbay.RawFrames;
import dev.patchbay.Vuex;
import dev.patchbay.support.JsonSocket;
import dev.patchbay.support.SampleHandlers;
import dev.patchbay.support.TestServer;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonEventsTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'identifier':'echo','arguments':5}          | {'identifier':'echo','data':5}
            {'identifier':'echo','arguments':[1,2]}      | {'identifier':'echo','data':[1,2]}
            {'data':5,'identifier':'echo','id':10}       | {'identifier':'echo','data':{'data':5,'id':10}}
            {'identifier':'subtract','arguments':[5,2]}  | {'identifier':'subtract','data':3}
            {'identifier':'subscribe','arguments':'todo'} | {'identifier':'subscribe','data':true}
            {'identifier':'fail'}                        | {'identifier':'applicationError','data':{'message':'not today'}}
            {'identifier':'quiet','$call':{'id':7}}      | {'identifier':'quiet','data':null,'$call':{'id':7}}
            {'identifier':'options','$call':{'id':7,'options':{'a':1}}} | {'identifier':'options','data':{'a':1},'$call':{'id':7}}
            {'identifier':'fail','$call':{'id':'a'}}     | {'identifier':'applicationError','data':{'message':'not today','code':401,'parameters':{'retry':1}},'$call':{'id':'a'}}
            """)
    void answersInItsShapes(String request, String answer) {
        server.start(SampleHandlers::declare);

        assertThat(connect("").send("{'identifier':'quiet'}").ask("\ufeff" + request))
                .isEqualTo(answer);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            hello                   | invalid JSON: expected a value at byte 0
            [5,10,15]               | the frame has no name
            null                    | the frame has no name
            {'identifier':5}        | `identifier` must be a string, not a number
            {'identifier':''}       | the name of an event is empty
            {'identifier':'nope'}   | unknown event `nope`
            {'identifier':'subscribe','arguments':'x'} | `x` is not a topic
            """)
    void badInputGetsAnErrorAndTheConnectionGoesOn(String request, String cause) {
        server.start(SampleHandlers::declare);
        JsonSocket client = connect("");

        assertThat(client.ask(request))
                .startsWith("{'identifier':'applicationError','data':{'message':")
                .contains(cause);
        assertThat(client.ask("{'identifier':'echo','arguments':1}")).contains("'data':1");
    }

    @Test
    void aCallWithAHeaderGetsProgressAndCanBeCancelled() {
        server.start(SampleHandlers::declare);
        JsonSocket client = connect("");

        assertThat(client.ask("{'identifier':'job','$call':{'id':1}}"))
                .isEqualTo("{'identifier':'patchbay:progress','data':{'id':1,'value':1}}");
        assertThat(client.ask("{'identifier':'patchbay:cancel','arguments':{'id':1}}"))
                .contains("'code':499", "'$call':{'id':1}");
    }

    @Test
    void theNameKeyAndTheSubprotocolsCanBeChosen() {
        server.start(app -> SampleHandlers.declare(app).jsonEvents(json -> {
            json.nameKey("type");
            json.subprotocols("v2", "v1");
        }));
        JsonSocket client = new JsonSocket(server.socket("/ws", "Sec-WebSocket-Protocol: v1, v2"));

        assertThat(client.socket().response()).contains("sec-websocket-protocol: v2");
        assertThat(client.ask("{'type':'echo','arguments':1}")).isEqualTo("{'type':'echo','data':1}");
        assertThat(client.ask("{'identifier':'echo','arguments':2}")).isEqualTo("{'type':'echo','data':2}");
        assertThat(server.socket("/ws", "Sec-WebSocket-Protocol: v9").response())
                .startsWith("HTTP/1.1 400");
        assertThat(server.socket("/rpc", "Sec-WebSocket-Protocol: v9").response())
                .contains("sec-websocket-protocol: v9");
    }

    @Test
    void rawFramesReachTheirHandlersAndStorePushesGoBare() {
        Namespace root = server.startRoot(config -> {
            config.reply(RawFrames.TEXT, String.class, (call, text) -> text + "!");
            config.reply(RawFrames.BINARY, byte[].class, (call, data) -> new byte[] {data[1]});
            config.reply(RawFrames.JSON, int[].class, (call, numbers) -> Map.of("count", numbers.length));
        });
        JsonSocket client = connect("");

        assertThat(client.ask("hello")).isEqualTo("hello!");
        assertThat(client.socket().send(new byte[] {1, 2}).next()).isEqualTo("binary [2]");
        assertThat(client.ask("[5,10,15]")).isEqualTo("{'count':3}");

        Vuex.commit(root, "chat", "setTitle", "hi");
        Vuex.dispatch(root, "", "reload", null);
        assertThat(client.next()).isEqualTo("{'namespace':'chat','mutation':'setTitle','data':'hi'}");
        assertThat(client.next()).isEqualTo("{'action':'reload','data':null}");
    }

    @Test
    void pingFramesKeepTheLinkAndEndASilentOne() {
        server.start(SampleHandlers::declare);
        JsonSocket client = connect("");
        client.ask("{'identifier':'echo'}");

        server.advance(Duration.ofSeconds(25));
        assertThat(client.next()).isEqualTo("ping");
        assertThat(client.socket()
                        .sendFrame(0x8a, new byte[0])
                        .sendFrame(0x89, new byte[0])
                        .next())
                .isEqualTo("pong ");
        server.advance(Duration.ofSeconds(25));
        assertThat(client.next()).isEqualTo("ping");
        server.advance(Duration.ofSeconds(20));

        assertThat(client.next()).startsWith("close 1001");
    }

    @Test
    void refusalsAndDisconnectsCloseWithTheirCodes() {
        server.start(SampleHandlers::declare);
        JsonSocket stranger = connect("?namespace=/private");

        assertThat(stranger.next()).contains("applicationError", "not authenticated");
        assertThat(stranger.next()).startsWith("close 4401");
        assertThat(connect("?namespace=/private&token=secret").ask("{'identifier':'whoami'}"))
                .contains("insider");
        assertThat(connect("").ask("{'identifier':'kick'}")).startsWith("close 4000");
    }

    private JsonSocket connect(String query) {
        return new JsonSocket(server.socket("/ws" + query));
    }
}
