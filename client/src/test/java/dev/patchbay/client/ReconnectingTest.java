package dev.patchbay.client;

import static dev.patchbay.client.support.Wait.failure;
import static dev.patchbay.client.support.Wait.result;
import static dev.patchbay.client.support.Wait.untilEqual;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.patchbay.client.ClientException.Kind;
import dev.patchbay.client.support.EachDialect;
import dev.patchbay.client.support.Inbox;
import dev.patchbay.client.support.Rig;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ReconnectingTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @RegisterExtension
    final Rig quiet = new Rig();

    @EachDialect
    void aDropRenewsSubscriptionsAndReportsAGap(Dialect dialect) {
        Connection connection = rig.connect(dialect);
        Inbox<String> heard = new Inbox<>();
        result(connection.subscribe("todo", String.class, heard).ready());
        connection.onGap(() -> heard.accept("gap"));

        rig.goOffline(connection);
        untilEqual(() -> rig.rooms("/"), List.of());
        rig.goOnline(connection);
        untilEqual(() -> rig.rooms("/"), List.of(Set.of("todo")));
        rig.namespace("/").to("todo").emit("todo", "milk");

        heard.expect("gap", "milk");
    }

    @EachDialect
    void aTopicThatIsNoLongerAllowedIsReported(Dialect dialect) {
        Connection connection = rig.connect(dialect);
        result(connection.subscribe("feed:news").ready());
        result(connection.subscribe("todo").ready());
        Inbox<Integer> codes = new Inbox<>();
        connection.onError(error -> codes.accept(error.code()));

        rig.app.isFeedOpen = false;
        rig.cable().cut();

        codes.expectAmongOthers(403);
        untilEqual(() -> rig.rooms("/"), List.of(Set.of("todo")));
    }

    @EachDialect
    void theOfflineQueueIsBoundedAndKeepsItsOrder(Dialect dialect) {
        Connection connection = rig.connect(dialect, "/", config -> config.offlineQueue(3));
        rig.goOffline(connection);

        connection.call("note", Void.class, "withdrawn").cancel(false);
        connection.emit("note", "a");
        connection.emit("note", "b");
        CompletableFuture<Void> last = connection.call("note", Void.class, "c");

        assertThat(failure(connection.emit("note", "d")).kind()).isEqualTo(Kind.QUEUE_FULL);
        rig.goOnline(connection);
        result(last);
        assertThat(rig.app.log.all()).containsExactly("a", "b", "c");
    }

    @EachDialect
    void aCallThatIsCutOffFails(Dialect dialect) {
        CompletableFuture<Void> reply = rig.connect(dialect).call("hang", Void.class);
        rig.app.log.expect("started");

        rig.cable().cut();

        assertThat(failure(reply).kind()).isEqualTo(Kind.DISCONNECTED);
    }

    @Test
    void aDropIsNoticedEvenWhileReadingIsPaused() {
        Connection connection = rig.connect(Dialect.JSON_RPC);
        Inbox<String> blocked = new Inbox<>();
        CompletableFuture<Void> release = new CompletableFuture<>();
        connection.on("news", event -> {
            blocked.accept("blocked");
            release.join();
        });
        rig.namespace("/").emit("news", "x".repeat(500_000));
        blocked.first();

        rig.cable().unplug();
        untilEqual(rig.cable()::links, 0);
        release.complete(null);

        untilEqual(connection::status, Status.RECONNECTING);
    }

    @Test
    void whatWaitsOfflineTimesOutWithTheReason() {
        rig.cable().unplug();
        Connection connection = rig.prepare(Dialect.SOCK_RPC, "/", config -> config.callTimeout(Duration.ofMillis(50)));
        CompletableFuture<Void> opened = connection.connect();
        untilEqual(connection::status, Status.RECONNECTING);

        assertThat(failure(opened).kind()).isEqualTo(Kind.TIMEOUT);
        assertThat(failure(connection.subscribe("todo").ready()).kind()).isEqualTo(Kind.TIMEOUT);
        assertThat(failure(connection.call("where", String.class)).getCause()).hasMessageStartingWith("cannot connect");
    }

    @EachDialect
    void itGivesUpAfterTheLastAttempt(Dialect dialect) {
        Connection connection = rig.connect(dialect, "/", config -> config.reconnectAttempts(2));
        Inbox<String> changes = new Inbox<>();
        connection.onStatus(change -> changes.accept(change.status() + " " + change.attempt()));

        rig.cable().unplug();

        changes.expect("RECONNECTING 1", "RECONNECTING 2", "DISCONNECTED 2");
        assertThat(failure(connection.call("where", String.class)).kind()).isEqualTo(Kind.DISCONNECTED);
    }

    @EachDialect
    void aSilentLinkIsDropped(Dialect dialect) {
        Connection connection = rig.connect(dialect, "/", config -> config.heartbeat(Duration.ofMillis(100)));
        Inbox<String> errors = new Inbox<>();
        connection.onError(error -> errors.accept(error.getMessage()));

        rig.cable().freeze();

        errors.expectAmongOthers("the server has gone silent");
    }

    @Test
    void anIdleLinkPassesTheHeartbeatsOfBothSides() {
        rig.start(app -> app.heartbeat(Duration.ofMillis(20), Duration.ofSeconds(1))
                .sse(sse -> sse.keepAlive(Duration.ofMillis(20))));
        Consumer<ConnectionConfig> watchful = config -> config.heartbeat(Duration.ofMillis(600));
        Inbox<StatusChange> changes = new Inbox<>();

        Stream.of(Dialect.values())
                .forEach(dialect -> rig.connect(dialect, "/", watchful).onStatus(changes));
        quiet.connect(Dialect.JSON_RPC, "/", watchful).onStatus(changes);

        await().during(Duration.ofMillis(3200)).atMost(Duration.ofSeconds(20)).until(changes::all, List::isEmpty);
    }

    @EachDialect
    void reopeningLeavesOneSocketAndTheRightStatus(Dialect dialect) {
        Connection connection =
                rig.connect(dialect, "/", config -> config.reconnectDelay(Duration.ofHours(1), Duration.ofHours(1)));
        rig.goOffline(connection);
        rig.cable().plugIn();

        // During the back-off, then during an attempt, then while the old socket's close is held up.
        connection.disconnect();
        connection.connect();
        connection.disconnect();
        result(connection.connect());
        rig.cable().freeze();
        connection.disconnect();
        result(connection.connect());
        Inbox<StatusChange> changes = new Inbox<>();
        connection.onStatus(changes);
        rig.cable().cutFrozen();

        untilEqual(rig.cable()::links, 1);
        untilEqual(() -> rig.rooms("/").size(), 1);
        assertThat(result(connection.call("where", String.class))).isEqualTo("/");
        assertThat(changes.all()).isEmpty();
    }

    @Test
    void closingDuringTheBackOffEndsTheRetries() {
        AtomicInteger attempts = new AtomicInteger();
        Connection closed = rig.connect(
                Dialect.SOCKET_IO,
                "/",
                config -> config.token(() -> "" + attempts.incrementAndGet())
                        .reconnectDelay(Duration.ofMillis(200), Duration.ofMillis(200)));
        closed.onStatus(change -> closed.close());
        // Its wait is longer, so the other's would be over when it is back.
        Connection witness = rig.connect(
                Dialect.SOCKET_IO,
                "/",
                config -> config.reconnectDelay(Duration.ofMillis(500), Duration.ofMillis(500)));
        Inbox<Status> statuses = new Inbox<>();
        witness.onStatus(change -> statuses.accept(change.status()));

        rig.cable().cut();

        statuses.expect(Status.RECONNECTING, Status.CONNECTED);
        untilEqual(closed::status, Status.DISCONNECTED);
        assertThat(attempts).hasValue(1);
        assertThatThrownBy(closed::connect).isInstanceOf(IllegalStateException.class);
    }
}
