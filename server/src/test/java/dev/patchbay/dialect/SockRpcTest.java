package dev.patchbay.dialect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Namespace;
import dev.patchbay.Patchbay;
import dev.patchbay.RawFrames;
import dev.patchbay.SockRpcConfig;
import dev.patchbay.User;
import dev.patchbay.support.JsonSocket;
import dev.patchbay.support.Quotes;
import dev.patchbay.support.SampleHandlers;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SockRpcTest {
    private static final String WHOAMI = "{'messageType':32,'id':'w','cmd':'whoami'}";

    @RegisterExtension
    final TestServer server = new TestServer();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'messageType':32,'id':'a','cmd':'echo','payload':[1]}            | {'messageType':32,'statusCode':200,'id':'a','cmd':'echo','payload':{'response':[1]}}
            {'messageType':32,'id':'a','cmd':'subtract','payload':[3,1]}      | {'messageType':32,'statusCode':200,'id':'a','cmd':'subtract','payload':{'response':2}}
            {'messageType':32,'id':'a','cmd':'options','options':{'page':2},'seshKey':''} | {'messageType':32,'statusCode':200,'id':'a','cmd':'options','seshKey':'','payload':{'response':{'page':2}}}
            {'messageType':32,'id':'a','cmd':'fail'}                          | {'messageType':32,'statusCode':403,'id':'a','cmd':'fail','errors':['not today'],'payload':{'parameters':{'retry':1}}}
            {'messageType':48,'id':'a','topic':'todo'}                        | {'messageType':48,'statusCode':200,'id':'a','topic':'todo','payload':{'response':true}}
            {'messageType':50,'id':'a','topic':'todo'}                        | {'messageType':50,'statusCode':200,'id':'a','topic':'todo','payload':{'response':true}}
            {'messageType':49,'id':'a','topic':'echo','payload':{'publish':1}} | {'messageType':255,'statusCode':200,'id':'a','topic':'echo','payload':{'response':1}}
            {'messageType':255,'id':'a','payload':{'n':1}}                    | {'messageType':255,'statusCode':200,'id':'a','payload':{'response':'basic'}}
            {'messageType':0,'id':'a'}                                        | {'messageType':0,'statusCode':200,'id':'a','payload':{}}
            {'awesome':'data'}                                                | 'basic'
            """)
    void answersInItsShapes(String request, String answer) {
        server.startRoot(root -> {
            SampleHandlers.declare(root);
            root.reply(RawFrames.JSON, call -> "basic");
        });

        assertThat(server.sockRpc("").ask(request)).isEqualTo(answer);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            nonsense                                            | 255 | 614 | invalid JSON
            {'id':'a'}                                          | 255 | 614 | with a `messageType`
            {'messageType':7,'id':'a'}                          | 255 | 614 | unknown messageType: 7
            {'messageType':32,'cmd':'echo'}                     | 32  | 614 | needs `id`
            {'messageType':32,'id':'a'}                         | 32  | 614 | needs `cmd`
            {'messageType':48,'id':'a','topic':5}               | 48  | 614 | `topic` must be a string, not a number
            {'messageType':48,'id':'a','topic':'x'}             | 48  | 403 | is not a topic
            {'messageType':32,'id':'a','cmd':'nope'}            | 32  | 404 | unknown event
            {'messageType':32,'id':'a','cmd':'echo','moduleURI':'http://127.0.0.1:1/'} | 32 | 404 | Invalid namespace
            {'messageType':32,'id':'a','cmd':'echo','moduleURI':'private'} | 32 | 403 | not authenticated
            {'messageType':32,'id':'a','cmd':'echo','seshKey':'dead'} | 32 | 401 | unknown or has ended
            {'messageType':1,'id':'a'}                          | 224 | 614 | payload.userUUID
            {'messageType':1,'id':'a','payload':{'userUUID':'u','jwtTicketID':'t'}} | 224 | 401 | the ticket is unknown
            {'messageType':4,'id':'a'}                          | 225 | 401 | unknown or has ended
            {'messageType':224,'id':'a'}                        | 255 | 614 | only a server sends
            {'messageType':225,'id':'a'}                        | 255 | 614 | only a server sends
            {'messageType':34,'id':'a'}                         | 255 | 614 | statusCode 670
            {'messageType':34,'id':'a','statusCode':670}        | 255 | 404 | no unfinished call
            {'messageType':180,'id':'a'}                        | 180 | 404 | no open byte session
            {'messageType':176,'id':'a','cmd':'echo'}           | 180 | 400 | is not a task
            """)
    void everyIdGetsAnAnswerThatNamesTheCause(String request, int type, int status, String cause) {
        server.start(SampleHandlers::declare);
        JsonSocket client = server.sockRpc("");

        String answer = client.ask(request);

        assertThat(answer)
                .startsWith("{'messageType':" + type + ",'statusCode':" + status)
                .contains(cause);
        assertThat(answer.contains("'id':'a'")).isEqualTo(request.contains("'id':'a'"));
        assertThat(client.ask(WHOAMI)).contains("'statusCode':200");
    }

    @Test
    void statusMessagesCancellationAndCrashes() {
        server.start(SampleHandlers::declare);
        JsonSocket client = server.sockRpc("");

        assertThat(client.ask("{'messageType':32,'id':'j','cmd':'job'}"))
                .isEqualTo("{'messageType':34,'statusCode':200,'id':'j','cmd':'job','payload':{'status':1}}");
        assertThat(client.ask("{'messageType':34,'id':'j','statusCode':670}"))
                .startsWith("{'messageType':32,'statusCode':670,'id':'j'");
        assertThat(client.ask("{'messageType':32,'id':'c','cmd':'crash'}"))
                .contains("'statusCode':500")
                .doesNotContain("secret");
        server.log.expect("secret detail");
    }

    @Test
    void aModuleIsANamespaceWhoseEventsNameIt() {
        Patchbay patchbay = server.start(SampleHandlers::declare);
        JsonSocket client = server.sockRpc("?token=secret");

        assertThat(client.ask("{'messageType':32,'id':'w','cmd':'whoami','moduleURI':'/private'}"))
                .contains("insider");
        patchbay.namespace("/private").emit("news", 1).toCompletableFuture().join();

        assertThat(client.next())
                .isEqualTo("{'messageType':49,'topic':'news','payload':{'publish':1},'moduleURI':'/private'}");
    }

    @Test
    void aSessionGivesTheUserKeepsTheTopicsAndEndsOnEveryConnection() {
        Namespace root = startWithTickets(sockRpc -> {});
        JsonSocket client = server.sockRpc("");
        client.ask("{'messageType':48,'id':'s','topic':'todo'}");

        String key = JsonSocket.field(client.ask(start(ticket())), "seshKey");

        assertThat(client.ask(WHOAMI)).contains("'response':'ann'");
        root.to("todo").emit("todo", 1);
        assertThat(client.next()).contains("'publish':1");

        JsonSocket other = server.sockRpc("");
        assertThat(other.ask(WHOAMI.replace("}", ",'seshKey':'" + key + "'}"))).contains("'response':'ann'", key);
        assertThat(other.ask("{'messageType':4,'id':'e','seshKey':'" + key + "'}"))
                .startsWith("{'messageType':4,'statusCode':200");
        assertThat(client.next()).contains("'statusCode':401");
        assertThat(client.ask(WHOAMI)).contains("'response':''");
        assertThat(Wait.result(root.hasSubscribers("todo"))).isFalse();
    }

    @Test
    void aTicketWorksOnceForItsOwnUserAndNotForLong() {
        startWithTickets(sockRpc -> {});
        JsonSocket client = server.sockRpc("");
        String ticket = ticket();

        assertThat(server.http().post("/_auth/_jwtAuth", "{}").status()).isEqualTo(401);
        assertThat(client.ask(start(ticket().replace("ann", "bob")))).startsWith("{'messageType':224,'statusCode':401");
        assertThat(client.ask(start(ticket))).contains("'statusCode':200");
        assertThat(client.ask(start(ticket))).startsWith("{'messageType':224,'statusCode':401");

        String stale = ticket();
        server.advance(Duration.ofSeconds(30));
        assertThat(server.sockRpc("").ask(start(stale))).startsWith("{'messageType':224,'statusCode':401");
    }

    @Test
    void aSessionOutlivesItsConnectionForFiveMinutes() {
        Namespace root = startWithTickets(sockRpc -> {});
        JsonSocket first = server.sockRpc("");
        String key = JsonSocket.field(first.ask(start(ticket())), "seshKey");
        first.socket().close();
        Wait.untilEqual(() -> root.clients().join().clients(), List.of());

        server.advance(Duration.ofMinutes(4));
        JsonSocket second = server.sockRpc("?seshKey=" + key);
        assertThat(second.ask(WHOAMI)).contains("'response':'ann'");
        second.socket().close();
        Wait.untilEqual(() -> root.clients().join().clients(), List.of());
        server.advance(Duration.ofMinutes(5));

        assertThat(server.sockRpc("").ask(WHOAMI.replace("}", ",'seshKey':'" + key + "'}")))
                .contains("'statusCode':401");
    }

    @Test
    void aSessionCanBeRequiredAndDoesNotReplaceAnAuthenticator() {
        startWithTickets(SockRpcConfig::requireSession);
        JsonSocket client = server.sockRpc("");

        assertThat(client.ask(WHOAMI)).contains("'statusCode':401");
        client.send(start(ticket())).send(WHOAMI).next();
        assertThat(client.next()).contains("'response':'ann'");
        assertThat(client.ask(WHOAMI.replace("}", ",'moduleURI':'/private'}"))).contains("'statusCode':403");
    }

    private Namespace startWithTickets(Consumer<SockRpcConfig> more) {
        return server.start(app -> SampleHandlers.declare(app)
                        .sockRpc(more)
                        .sockRpc(sockRpc -> sockRpc.tickets(
                                request -> request.cookie("user") == null ? null : User.of(request.cookie("user")))))
                .namespace("/");
    }

    private String ticket() {
        return Quotes.fromJson(
                server.http().post("/_auth/_jwtAuth", "{}", "Cookie: user=ann").text());
    }

    private static String start(String ticket) {
        return "{'messageType':1,'id':'s','payload':" + ticket + "}";
    }
}
