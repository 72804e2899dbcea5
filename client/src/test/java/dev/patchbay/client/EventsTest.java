package dev.patchbay.client;

import static dev.patchbay.client.support.Wait.failure;
import static dev.patchbay.client.support.Wait.result;
import static dev.patchbay.client.support.Wait.untilEqual;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.RawFrames;
import dev.patchbay.client.ClientException.Kind;
import dev.patchbay.client.support.App.Todo;
import dev.patchbay.client.support.EachDialect;
import dev.patchbay.client.support.Inbox;
import dev.patchbay.client.support.Rig;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EventsTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @EachDialect
    void onOnceAndOff(Dialect dialect) {
        Connection connection = rig.connect(dialect);
        Inbox<String> always = new Inbox<>();
        Inbox<String> once = new Inbox<>();
        Inbox<String> names = new Inbox<>();
        connection.on("news", String.class, always);
        connection.once("news", String.class, once);
        connection.onAny(event -> names.accept(event.name()));

        rig.namespace("/").emit("news", "one\n你好");
        rig.namespace("/").emit("news", "two");
        always.expect("one\n你好", "two");
        connection.off("news");
        rig.namespace("/").emit("news", "three");
        rig.namespace("/").emit("message", "unnamed on SSE");

        names.expect("news", "news", "news", "message");
        assertThat(always.all()).hasSize(2);
        assertThat(once.all()).containsExactly("one\n你好");
    }

    @EachDialect
    void aFloodArrivesWholeAndInOrder(Dialect dialect) {
        List<String> sent = IntStream.range(0, 500)
                .mapToObj(index -> index + "é".repeat(1000))
                .toList();
        Inbox<String> heard = new Inbox<>();
        rig.connect(dialect).on("news", String.class, heard);

        sent.forEach(text -> rig.namespace("/").emit("news", text));

        untilEqual(() -> heard.all().size(), sent.size());
        assertThat(heard.all()).isEqualTo(sent);
    }

    @Test
    void aListenerThatFailsStopsNoOther() {
        Connection connection = rig.connect(Dialect.SOCKET_IO);
        Inbox<Kind> errors = new Inbox<>();
        Inbox<String> arguments = new Inbox<>();
        connection.onError(error -> errors.accept(error.kind()));
        connection.on("news", Todo.class, todo -> {});
        connection.on("news", event -> {
            throw new IllegalStateException("broken");
        });
        connection.on("news", event -> arguments.accept(event.arguments().toString()));

        rig.namespace("/").emit("news", 1, "two");

        arguments.expect("[1, \"two\"]");
        errors.expect(Kind.WRONG_SHAPE, Kind.CALLBACK);
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET_IO", "SOCK_RPC", "JSON_EVENTS"})
    void anEmitThatTheServerRefusesIsReported(Dialect dialect) {
        Connection connection = rig.connect(dialect);
        Inbox<String> errors = new Inbox<>();
        connection.onError(error -> errors.accept(error.getMessage()));

        connection.emit("fail");

        errors.expect("not today");
    }

    @EachDialect
    void rawFramesReachTheRawHandlers(Dialect dialect) {
        rig.start(app -> app.namespace("/raw", raw -> {
            raw.on(RawFrames.TEXT, String.class, (call, text) -> rig.app.log.accept(text));
            raw.on(RawFrames.BINARY, byte[].class, (call, data) -> rig.app.log.accept(Arrays.toString(data)));
            raw.on(RawFrames.JSON, Object.class, (call, value) -> rig.app.log.accept(value.toString()));
        }));
        Connection connection = rig.connect(dialect, "/raw", config -> {});

        connection.send("plain text");
        connection.send(new byte[] {1, 2});
        connection.sendJson(Map.of("a", 1));

        rig.app.log.expect("plain text", "[1, 2]", "{a=1}");
    }

    @Test
    void bareFramesArriveAsEvents() {
        Connection connection = rig.connect(Dialect.JSON_EVENTS);
        Inbox<String> heard = new Inbox<>();
        connection.onAny(
                event -> heard.accept(event.name() + " " + event.argument(0).json()));

        connection.send("shout");
        connection.send(new byte[] {1, 2, 3});
        connection.sendJson(List.of(1));

        heard.expect("$text \"SHOUT\"", "$binary \"AQID\"", "$json [1]");
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET_IO", "JSON_RPC"})
    void questionsAreAnsweredNowOrLater(Dialect dialect) {
        Connection connection = rig.connect(dialect);
        connection.answer("double", Integer.class, number -> 2 * number);
        connection.answer("double", Integer.class, number -> "too late");
        connection.answer("relay", String.class, text -> connection.call("echo", String.class, text));

        assertThat(ask(connection, "double", 21)).isEqualTo("42");
        assertThat(ask(connection, "relay", "back")).isEqualTo("\"back\"");
    }

    @Test
    void aQuestionWithNoGoodAnswerIsRefusedWhereTheDialectCan() {
        Connection connection = rig.connect(Dialect.JSON_RPC);
        Inbox<Kind> errors = new Inbox<>();
        connection.onError(error -> errors.accept(error.kind()));
        connection.answer("half", Integer.class, number -> 1 / number);

        assertThat(ask(connection, "unknown", 0)).isEqualTo("unanswered");
        assertThat(ask(connection, "half", 0)).isEqualTo("unanswered");
        errors.expect(Kind.CALLBACK);
    }

    @EachDialect
    void subscriptionsAreCounted(Dialect dialect) {
        Connection connection = rig.connect(dialect);
        Inbox<String> survivor = new Inbox<>();
        Inbox<String> removed = new Inbox<>();
        TopicSubscription first = connection.subscribe("todo", String.class, survivor);
        result(first.ready());
        for (int mount = 0; mount < 50; mount++) {
            try (TopicSubscription second = connection.subscribe("todo", String.class, removed)) {
                result(second.ready());
            }
        }

        rig.namespace("/").to("todo").emit("todo", "milk");

        survivor.expect("milk");
        assertThat(removed.all()).isEmpty();
        first.close();
        untilEqual(() -> rig.rooms("/"), List.of(Set.of()));
    }

    @Test
    void socketIosEventsForTopicsCanBeRenamed() {
        rig.start(app -> app.socketIo(socketIo -> socketIo.subscribeEvents("follow", "unfollow")));
        Connection connection =
                rig.connect(Dialect.SOCKET_IO, "/", config -> config.subscribeEvents("follow", "unfollow"));

        try (TopicSubscription subscription = connection.subscribe("todo")) {
            result(subscription.ready());
        }

        untilEqual(() -> rig.rooms("/"), List.of(Set.of()));
    }

    @EachDialect
    void aRefusedTopicLeavesTheOthersAlone(Dialect dialect) {
        Connection connection = rig.prepare(dialect, "/", config -> {});
        TopicSubscription early = connection.subscribe("undeclared");
        TopicSubscription good = connection.subscribe("todo");
        connection.connect();

        assertThat(failure(early.ready()).code()).isEqualTo(403);
        result(good.ready());
        assertThat(failure(connection.subscribe("unknown").ready()).code()).isEqualTo(403);
        untilEqual(() -> rig.rooms("/"), List.of(Set.of("todo")));
    }

    @Test
    void aScopeEndsWhatItStarted() {
        Connection connection = rig.connect(Dialect.JSON_RPC);
        Inbox<String> inner = new Inbox<>();
        Inbox<String> outer = new Inbox<>();
        Scope scope = connection.scope();
        scope.scope().on("news", String.class, inner);
        connection.on("news", String.class, outer);
        result(scope.subscribe("todo").ready());
        CompletableFuture<Void> call = scope.call("hang", Void.class);
        rig.app.log.expect("started");

        scope.close();
        rig.namespace("/").emit("news", "after");

        outer.expect("after");
        assertThat(inner.all()).isEmpty();
        assertThat(call).isCancelled();
        rig.app.log.expect("started", "cancelled");
        untilEqual(() -> rig.rooms("/"), List.of(Set.of()));
        assertThatThrownBy(() -> scope.on("news", event -> {})).isInstanceOf(IllegalStateException.class);
    }

    /** Waits far less than the question may, so only an answer or a refusal ends it. */
    private String ask(Connection connection, String event, Object value) {
        var answers = result(rig.namespace("/").ask(Duration.ofMinutes(5), event, value))
                .byClient();
        return answers.isEmpty()
                ? "unanswered"
                : answers.get(connection.id()).get(0).json();
    }
}
