package dev.patchbay.client;

import static dev.patchbay.client.support.Wait.result;
import static dev.patchbay.client.support.Wait.untilEqual;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.patchbay.client.support.EachDialect;
import dev.patchbay.client.support.Inbox;
import dev.patchbay.client.support.Rig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RecoveryTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final Inbox<String> heard = new Inbox<>();

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "JSON_EVENTS")
    void missedEventsArriveOnceAndInOrder(Dialect dialect) {
        Connection connection = subscriber(dialect, "/durable");
        String id = connection.id();

        // The first drop comes before any event has given an offset.
        rig.goOffline(connection);
        publish("/durable", "a", "b");
        rig.goOnline(connection);
        heard.expect("a", "b");
        rig.goOffline(connection);
        publish("/durable", "c");
        rig.goOnline(connection);
        publish("/durable", "d");

        heard.expect("a", "b", "c", "d");
        assertThat(connection.id()).isEqualTo(id);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "JSON_EVENTS")
    void aSessionThatIsGoneIsAGap(Dialect dialect) {
        Connection connection = subscriber(dialect, "/durable");

        rig.goOffline(connection);
        rig.namespace("/durable").disconnect();
        untilEqual(() -> rig.rooms("/durable"), List.of());
        rig.goOnline(connection);

        heard.expect("gap");
        untilEqual(() -> rig.rooms("/durable"), List.of(Set.of("todo")));
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "JSON_EVENTS")
    void topicsThatChangedOfflineAreBroughtInStep(Dialect dialect) {
        Connection connection = subscriber(dialect, "/durable");
        TopicSubscription old = connection.subscribe("feed:old");
        result(old.ready());

        rig.goOffline(connection);
        old.close();
        connection.subscribe("feed:new");
        rig.goOnline(connection);

        untilEqual(() -> rig.rooms("/durable"), List.of(Set.of("todo", "feed:new")));
    }

    @Test
    void aStreamThatHadToRejoinItsTopicsOneByOneReportsAGap() {
        Connection connection = subscriber(Dialect.SSE, "/durable");
        rig.goOffline(connection);

        connection.subscribe("undeclared");
        rig.goOnline(connection);

        heard.expect("gap");
        untilEqual(() -> rig.rooms("/durable"), List.of(Set.of("todo")));
    }

    @Test
    void aStreamIsNotConnectedBeforeItHasAnIdToResumeBy() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        AtomicInteger requests = new AtomicInteger();
        server.createContext("/events", exchange -> {
            exchange.getResponseHeaders().add("Content-Type", "text/event-stream");
            exchange.sendResponseHeaders(200, 0);
            if (requests.incrementAndGet() == 1) {
                exchange.close();
            } else {
                exchange.getResponseBody().write("id: key.1\n\nevent: todo\ndata: \"a\"\n\n".getBytes(UTF_8));
                exchange.getResponseBody().flush();
            }
        });
        server.start();
        rig.closeLater(() -> server.stop(0));
        Connection connection =
                rig.prepare("http://127.0.0.1:" + server.getAddress().getPort(), config -> config.dialect(Dialect.SSE));
        connection.on("todo", String.class, heard);
        connection.onGap(() -> heard.accept("gap"));

        connection.connect();

        heard.expect("a");
        assertThat(requests).hasValue(2);
    }

    @EachDialect
    void anIdempotentCallIsSentAgainAndRunsOnce(Dialect dialect) {
        Connection connection = rig.connect(dialect, "/durable", config -> {});
        CompletableFuture<Integer> reply =
                connection.prepare("charge").idempotent().send(Integer.class);
        untilEqual(rig.app.charges::get, 1);

        rig.cable().freeze();
        rig.app.gate.release(2);
        untilEqual(rig.app.gate::availablePermits, 1);
        rig.cable().cut();

        assertThat(result(reply)).isEqualTo(1);
        assertThat(rig.app.charges).hasValue(1);
    }

    private Connection subscriber(Dialect dialect, String namespace) {
        Connection connection = rig.prepare(dialect, namespace, config -> {});
        TopicSubscription subscription = connection.subscribe("todo", String.class, heard);
        connection.onGap(() -> heard.accept("gap"));
        connection.connect();
        result(subscription.ready());
        return connection;
    }

    private void publish(String namespace, String... texts) {
        for (String text : texts) {
            result(rig.namespace(namespace).to("todo").emit("todo", text).toCompletableFuture());
        }
    }
}
