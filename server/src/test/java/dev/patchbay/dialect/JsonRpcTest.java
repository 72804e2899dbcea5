package dev.patchbay.dialect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Audience;
import dev.patchbay.Namespace;
import dev.patchbay.support.Http;
import dev.patchbay.support.JsonSocket;
import dev.patchbay.support.SampleHandlers;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonRpcTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    private Namespace root;

    @BeforeEach
    void start() {
        root = server.start(app -> SampleHandlers.declare(app).limits(limits -> limits.batchLength(4)))
                .namespace("/");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {#,'method':'subtract','params':[42,23],'id':1}  | {#,'id':1,'result':19}
            {#,'method':'echo','params':{'a':1},'id':'reg'}  | {#,'id':'reg','result':{'a':1}}
            {#,'method':'quiet','params':null,'id':null}     | {#,'id':null,'result':null}
            {#,'method':'options','options':{'p':2},'id':1.5} | {#,'id':1.5,'result':{'p':2}}
            {#,'method':'fail','id':1}                       | {#,'id':1,'error':{'code':401,'message':'not today','data':{'retry':1}}}
            {#,'method':'nope','id':1}                       | {#,'id':1,'error':{'code':-32601,'message':'unknown event `nope` in /'}}
            {#,'method':'subtract','params':[1,'x'],'id':1}  | {#,'id':1,'error':{'code':-32602,'message':'argument 2 of `subtract`: expected an integer, got a string'}}
            {#,'method'                                      | {#,'id':null,'error':{'code':-32700,'message':'invalid JSON: expected `:` at byte 25'}}
            {#,'method':1,'params':'bar'}                    | {#,'id':null,'error':{'code':-32600,'message':'invalid request: `method` must be a string'}}
            {#,'method':'echo','params':1,'id':1}            | {#,'id':1,'error':{'code':-32600,'message':'invalid request: `params` must be an array or an object, not a number'}}
            {#,'method':'echo','id':[]}                      | {#,'id':null,'error':{'code':-32600,'message':'invalid request: `id` must be a string, a number or null'}}
            {'method':'echo','id':1}                         | {#,'id':1,'error':{'code':-32600,'message':'invalid request: `jsonrpc` must be \\'2.0\\''}}
            []                                               | {#,'id':null,'error':{'code':-32600,'message':'invalid request: the batch is empty'}}
            [1,2,3,4,5]                                      | {#,'id':null,'error':{'code':-32600,'message':'invalid request: the batch is too long (limits.batchLength is 4)'}}
            [1]                                              | [{#,'id':null,'error':{'code':-32600,'message':'invalid request: expected an object, got a number'}}]
            [{#,'method':'echo','params':[1],'id':1},{#,'method':'fail'},{#,'method':'echo','params':[2],'id':1}] | [{#,'id':1,'result':1},{#,'id':1,'result':2}]
            """)
    void answersAlikeOverAWebSocketAndPost(String request, String answer) {
        assertThat(connect().ask(expand(request))).isEqualTo(expand(answer));
        assertThat(server.http().post("/rpc", expand(request)).summary()).isEqualTo("200 " + expand(answer));
    }

    @Test
    void notificationsGetNoAnswerEvenIfTheyFail() {
        String notifications = expand("[{#,'method':'fail'},{#,'method':'nope'}]");

        assertThat(server.http().post("/rpc", notifications).summary()).isEqualTo("204 ");
        assertThat(connect().send(notifications).ask(expand("{#,'method':'quiet','id':9}")))
                .contains("'id':9");
    }

    @Test
    void anUnexpectedExceptionIsAnInternalError() {
        assertThat(connect().ask(expand("{#,'method':'crash','id':1}")))
                .contains("-32603")
                .doesNotContain("secret");
        server.log.expect("secret detail");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Accept: */*", "Content-Type: application/x-www-form-urlencoded", "Content-Type: text/plain"})
    void aPostIsReadWhateverItsContentTypeButNotFromAnotherOrigin(String header) {
        String request = "\ufeff" + expand("{#,'method':'echo','params':['a+b %20'],'id':1}");

        assertThat(server.http().post("/rpc", request, header).text()).contains("\"result\":\"a+b %20\"");
        assertThat(server.http()
                        .post("/rpc", request, header, "Origin: https://other.test")
                        .status())
                .isEqualTo(403);
    }

    @Test
    void aPostIsAuthenticatedCannotSubscribeAndLeavesNoClientBehind() {
        String whoami = expand("{#,'method':'whoami','id':1}");
        Http http = server.http();

        assertThat(http.post("/rpc?namespace=/private", whoami).summary())
                .startsWith("401")
                .contains("'id':1", "not authenticated");
        assertThat(http.post("/rpc?namespace=/private", whoami, "Authorization: Bearer secret")
                        .text())
                .contains("insider");
        assertThat(http.post("/rpc", expand("{#,'method':'rpc.subscribe','params':['todo'],'id':1}"))
                        .text())
                .contains("a POST gets no events");
        assertThat(http.post("/rpc", " ".repeat(1_000_001)).summary())
                .startsWith("413")
                .contains("limits.messageBytes");
        assertThat(http.get("/rpc").status()).isEqualTo(405);
        Wait.untilEqual(() -> root.clients().join().clients(), List.of());
    }

    @Test
    void progressCancellationAndTopics() {
        JsonSocket client = connect();

        assertThat(client.ask(expand("{#,'method':'job','id':'j'}")))
                .isEqualTo(expand("{#,'method':'rpc.progress','params':{'id':'j','value':1}}"));
        assertThat(client.ask(expand("{#,'method':'rpc.cancel','params':{'id':'j'}}")))
                .contains("'id':'j'", "'code':499");
        assertThat(client.ask(expand("{#,'method':'rpc.subscribe','params':['todo'],'id':1}")))
                .contains("'result':true");
        assertThat(client.ask(expand("{#,'method':'rpc.unsubscribe','params':['todo'],'id':1}")))
                .contains("'result':true");
        assertThat(Wait.result(root.hasSubscribers("todo"))).isFalse();
    }

    @Test
    void aClientAnswersOrDeclinesTheServersQuestions() {
        JsonSocket client = connect();
        client.ask(expand("{#,'method':'quiet','id':1}"));

        CompletableFuture<Audience.Answers> answered = root.ask(Wait.PATIENCE, "sure?", 1);
        assertThat(client.next()).isEqualTo(expand("{#,'method':'sure?','params':[1],'id':0}"));
        client.send(expand("{#,'id':0,'result':'yes'}"));
        assertThat(Wait.result(answered).byClient().values()).singleElement().hasToString("[\"yes\"]");

        CompletableFuture<Audience.Answers> declined = root.ask(Wait.PATIENCE, "sure?");
        client.next();
        client.send(expand("{#,'id':1,'error':{'code':1,'message':'no'}}"));
        assertThat(Wait.result(declined).unanswered()).hasSize(1);
    }

    private JsonSocket connect() {
        return new JsonSocket(server.socket("/rpc"));
    }

    private static String expand(String message) {
        return message.replace("#", "'jsonrpc':'2.0'");
    }
}
