package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.AppConfig;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.User;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds once {@code disconnectUser} has completed. The clients are on one node, and the ban comes from any. */
public abstract class BanContract {
    @RegisterExtension
    protected final TestServer server = new TestServer();

    protected Patchbay banning;
    protected Patchbay serving;

    /** The application's code waits in {@link #holdIf} until the test releases it. */
    private final CompletableFuture<Void> holding = new CompletableFuture<>();

    private final CompletableFuture<Void> released = new CompletableFuture<>();
    private final List<String> begun = new CopyOnWriteArrayList<>();
    private final BlockingQueue<String> ended = new LinkedBlockingQueue<>();

    /** Starts the nodes, the banning one first and the clients' one last. */
    protected abstract List<Patchbay> start(Consumer<AppConfig> app);

    @BeforeEach
    void startNodes() {
        List<Patchbay> nodes = start(app -> {
            app.limits(limits -> limits.storedBytes(20_000));
            app.sockRpc(sockRpc -> sockRpc.tickets(request -> {
                holdIf(request.query("slow") != null);
                return User.of("ann");
            }));
            app.namespace("/", root -> declare(root.recovery(Duration.ofHours(1))));
            app.namespace("/plain", this::declare);
            app.namespace(
                    "/open",
                    open -> open.reply("whoami", call -> call.client().user().id()));
        });
        banning = nodes.get(0);
        serving = nodes.get(nodes.size() - 1);
    }

    @AfterEach
    void release() {
        released.complete(null);
    }

    @Test
    void itWorksWhenTheStoreIsFullAndStillEndsTheSessionsThatAreAway() {
        SocketIoClient away = server.connectAs("ann");
        drop(away, "/");
        JsonSocket client = new JsonSocket(server.socket("/rpc?token=ann"));
        for (int key = 0; key < 200; key++) {
            client.ask("{'jsonrpc':'2.0','id':1,'method':'work','key':'k" + key + "'}");
        }

        ban();

        assertThat(client.next()).startsWith("close 4000");
        assertThat(resume(away).id()).isNotEqualTo(away.id());
    }

    @ParameterizedTest
    @ValueSource(strings = {"/", "/plain"})
    void callsThatHaveNotBegunNeverDo(String namespace) {
        SocketIoClient client = withQueuedCalls(namespace);

        ban();
        release();

        assertThat(client.next()).startsWith("41");
        assertThat(Wait.next(ended)).isEqualTo("ann");
        assertThat(begun).containsExactly("connect");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/", "/plain"})
    void norDoThoseThatADroppedConnectionLeft(String namespace) {
        drop(withQueuedCalls(namespace), namespace);
        server.advance(Duration.ofSeconds(2));

        ban();
        release();

        assertThat(Wait.next(ended)).isEqualTo("ann");
        assertThat(begun).containsExactly("connect");
    }

    @Test
    void anotherUsersCallsGoOn() {
        SocketIoClient client = withQueuedCalls("/");

        Wait.result(banning.disconnectUser("bob"));
        release();

        assertThat(client.call("'work'")).isEmpty();
        assertThat(begun).containsExactly("connect", "work", "work", "work", "work");
    }

    @Test
    void aTaskThatOutlivedItsConnectionIsCancelled() {
        SocketIoClient client = server.connectAs("ann");
        client.emit("'endless'");
        Wait.result(holding);
        drop(client, "/");
        assertThat(Wait.next(ended)).isEqualTo("ann");

        ban();

        assertThat(Wait.next(ended)).isEqualTo("cancelled");
    }

    @Test
    void aResumedClientThatWaitsForItsFormerConnectionRunsNothing() {
        SocketIoClient former = withQueuedCalls("/");
        SocketIoClient resumed = resume(former);
        resumed.emit("'work'").assertSilence();

        ban();
        release();

        assertThat(Wait.next(ended)).isEqualTo("ann");
        server.connectAs("bob").call("'work'");
        assertThat(begun).containsExactly("connect", "connect", "work");
    }

    @ParameterizedTest
    @ValueSource(strings = {"authenticator", "middleware"})
    void anAdmissionThatIsUnderWayFails(String slowStep) {
        SocketIoClient client = server.engine().send("40{'token':'ann','slow':'" + slowStep + "'}");
        client.emit("'work'");
        Wait.result(holding);

        ban();
        release();

        assertThat(List.of(client.next(), client.next()))
                .anyMatch(packet -> packet.startsWith("44") && packet.contains("has been disconnected"));
        assertThat(begun).isEmpty();
    }

    @Test
    void theUserCanConnectAnewAtOnce() {
        for (int round = 0; round < 20; round++) {
            ban();
            assertThat(server.connectAs("ann").call("'work'")).isEmpty();
        }
        SocketIoClient last = server.connectAs("ann");
        assertThat(resume(last).id()).isEqualTo(last.id());
    }

    @Test
    void aSessionWithALongWindowDoesNotOutliveTheBan() {
        SocketIoClient away = server.connectAs("ann");
        drop(away, "/");

        ban();
        server.advance(Duration.ofMinutes(30));

        assertThat(resume(away).id()).isNotEqualTo(away.id());
    }

    @Test
    void ticketsFromBeforeAreVoidAndLaterOnesAreNot() {
        String granted = ticket();
        CompletableFuture<Http.Reply> underWay = server.http().begin("POST", "/_auth/_jwtAuth?slow=1", new byte[0]);
        Wait.result(holding);
        JsonSocket client = server.sockRpc("?namespace=/open");

        ban();
        release();

        assertThat(startSession(client, granted)).contains("'statusCode':401");
        assertThat(startSession(client, Quotes.fromJson(Wait.result(underWay).text())))
                .contains("'statusCode':401");
        assertThat(startSession(client, ticket())).contains("'statusCode':200");
        assertThat(client.ask("{'messageType':32,'id':'a','cmd':'whoami'}")).contains("'response':'ann'");
    }

    @Test
    void aConnectionThatStaysOpenDoesNotBringItsSessionsUserBack() {
        JsonSocket client = server.sockRpc("?namespace=/plain&token=bob");
        assertThat(startSession(client, ticket())).contains("'statusCode':200");
        assertThat(client.ask("{'messageType':32,'id':'a','cmd':'work'}")).contains("'statusCode':200");

        ban();

        assertThat(client.ask("{'messageType':32,'id':'a','cmd':'whoami','moduleURI':'/open'}"))
                .contains("has been disconnected");
    }

    private void declare(NamespaceConfig namespace) {
        namespace.authenticate(handshake -> {
            holdIf(handshake.auth().json().contains("authenticator"));
            return User.of(handshake.token());
        });
        namespace.beforeConnect(
                client -> holdIf(client.handshake().auth().json().contains("middleware")));
        namespace.onConnect(client -> begun.add("connect"));
        namespace.onDisconnect((client, reason) -> ended.add(client.user().id()));
        namespace.on("hold", call -> holdIf(true));
        namespace.on("work", call -> begun.add("work"));
        namespace.task("endless", task -> {
            task.onCancel(() -> ended.add("cancelled"));
            holding.complete(null);
            return new CompletableFuture<>();
        });
    }

    private void holdIf(boolean slow) {
        if (slow) {
            holding.complete(null);
            released.join();
        }
    }

    private SocketIoClient withQueuedCalls(String namespace) {
        SocketIoClient client = server.engine().join(namespace, "{'token':'ann'}");
        client.emit("'hold'").emit("'work'").emit("'work'").emit("'work'").assertSilence();
        Wait.result(holding);
        return client;
    }

    private void ban() {
        Wait.result(banning.disconnectUser("ann"));
    }

    private void drop(SocketIoClient client, String namespace) {
        client.socket.reset();
        Wait.untilEqual(() -> serving.namespace(namespace).clients().join().clients(), List.of());
    }

    private SocketIoClient resume(SocketIoClient former) {
        return server.engine().join("/", "{'token':'ann','pid':'" + former.welcome("pid") + "'}");
    }

    private String ticket() {
        return Quotes.fromJson(server.http().post("/_auth/_jwtAuth", "{}").text());
    }

    private static String startSession(JsonSocket client, String ticket) {
        return client.ask("{'messageType':1,'id':'s','payload':" + ticket + "}");
    }
}
