package dev.patchbay.client;

import static dev.patchbay.client.support.Wait.failure;
import static dev.patchbay.client.support.Wait.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.client.ClientException.Kind;
import dev.patchbay.client.support.App.Todo;
import dev.patchbay.client.support.EachDialect;
import dev.patchbay.client.support.Inbox;
import dev.patchbay.client.support.Rig;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.core.type.TypeReference;

class CallsTest {
    private static final Todo TODO = new Todo(1, "你好😀 100% a+b\n\"", Instant.parse("2030-01-02T03:04:05Z"), null);

    @RegisterExtension
    final Rig rig = new Rig();

    @EachDialect
    void repliesAreBoundToTheirTypes(Dialect dialect) {
        Connection connection = rig.connect(dialect);
        byte[] bytes = {4, 0, -1};

        assertThat(result(connection.call("echo", Todo.class, TODO))).isEqualTo(TODO);
        assertThat(result(connection.prepare("echo", List.of(TODO)).send(new TypeReference<List<Todo>>() {})))
                .containsExactly(TODO);
        assertThat(result(connection.call("add", Integer.class, 2, 3))).isEqualTo(5);
        assertThat(result(connection.call("echo", byte[].class, (Object) bytes)))
                .isEqualTo(bytes);
        assertThat(result(connection.call("echo", Payload.class, (Object) null)).isNull())
                .isTrue();
        assertThat(result(connection.call("note", Void.class, "kept"))).isNull();
    }

    @EachDialect
    void failuresCarryTheSameCodesEverywhere(Dialect dialect) {
        Connection connection = rig.connect(dialect);

        ClientException refusal = failure(connection.call("fail", Void.class));

        assertThat(refusal).hasMessage("not today").returns(Kind.REFUSED, ClientException::kind);
        assertThat(refusal.code()).isEqualTo(422);
        assertThat(refusal.parameters()).isEqualTo(Map.of("retry", "tomorrow"));
        assertThat(failure(connection.call("nothing", Void.class)).code()).isEqualTo(404);
        assertThat(failure(connection.call("note", Void.class, 5)).code()).isEqualTo(400);
    }

    @Test
    void aReplyOfTheWrongShapeNamesTheField() {
        Connection connection = rig.connect(Dialect.SOCKET_IO);

        assertThat(failure(connection.call("echo", Todo.class, Map.of("id", "one"))))
                .hasMessage("field 'id': expected an integer, got a string")
                .returns(Kind.WRONG_SHAPE, ClientException::kind);
    }

    @EachDialect
    void optionsTravelBesideTheArguments(Dialect dialect) {
        Call call = rig.connect(dialect).prepare("options").options(Map.of("page", 2));

        assertThat(result(call.send(Object.class))).isEqualTo(Map.of("page", 2));
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SSE")
    void progressComesBeforeTheReply(Dialect dialect) {
        Inbox<Integer> progress = new Inbox<>();
        Call call = rig.connect(dialect).prepare("count", 3).onProgress(Integer.class, progress);

        assertThat(result(call.send(String.class))).isEqualTo("done");
        assertThat(progress.all()).containsExactly(1, 2, 3);
    }

    @EachDialect
    void cancellingReachesTheServer(Dialect dialect) {
        CompletableFuture<Void> reply =
                rig.connect(dialect).prepare("hang").cancellable().send(Void.class);
        rig.app.log.expect("started");

        reply.cancel(false);

        rig.app.log.expect("started", "cancelled");
    }

    @Test
    void progressPutsOffTheTimeOutWhichThenCancelsTheTask() {
        rig.start(app -> app.namespace(
                "/slow",
                slow -> slow.task("stall", task -> {
                    task.onCancel(() -> rig.app.log.accept("cancelled"));
                    for (int step = 1; step <= 30; step++) {
                        Thread.sleep(50);
                        task.progress(step);
                    }
                    return new CompletableFuture<>();
                })));
        Inbox<Integer> progress = new Inbox<>();
        Call call = rig.connect(Dialect.JSON_RPC, "/slow", config -> {})
                .prepare("stall")
                .timeout(Duration.ofSeconds(1))
                .onProgress(Integer.class, progress);

        assertThat(failure(call.send(Void.class)))
                .hasMessage("'stall' timed out after 1000 ms")
                .returns(Kind.TIMEOUT, ClientException::kind);
        assertThat(progress.all()).hasSize(30);
        rig.app.log.expect("cancelled");
    }

    @Test
    void aProgressListenerThatThrowsFailsItsCall() {
        Call call = rig.connect(Dialect.SOCK_RPC).prepare("count", 1).onProgress(String.class, step -> {});

        assertThat(failure(call.send(String.class)).kind()).isEqualTo(Kind.WRONG_SHAPE);
    }

    @EachDialect
    void emitsArriveInOrderEvenIfTheConnectionIsClosedAtOnce(Dialect dialect) {
        Connection connection = rig.connect(dialect);

        Stream.of("a", "b", "c").forEach(text -> connection.emit("note", text));
        connection.close();

        rig.app.log.expect("a", "b", "c");
    }

    @EachDialect
    void anOversizedMessageIsRefusedBeforeItIsSent(Dialect dialect) {
        rig.start(app -> app.limits(limits -> limits.messageBytes(2000)));
        // Only Socket.IO announces its limit.
        Connection connection = rig.connect(dialect, "/", config -> {
            if (dialect != Dialect.SOCKET_IO) {
                config.messageBytes(2000);
            }
        });
        Inbox<StatusChange> changes = new Inbox<>();
        connection.onStatus(changes);

        ClientException refusal = failure(connection.call("echo", String.class, "x".repeat(2000)));
        int envelope = Integer.parseInt(refusal.getMessage().replaceAll("\\D*(\\d+).*", "$1")) - 2000;
        String largest = "x".repeat(2000 - envelope);

        assertThat(refusal).hasMessageEndingWith("messageBytes is 2000").returns(Kind.TOO_LARGE, ClientException::kind);
        assertThat(failure(connection.call("echo", String.class, largest + "x")).kind())
                .isEqualTo(Kind.TOO_LARGE);
        assertThat(result(connection.call("echo", String.class, largest))).isEqualTo(largest);
        assertThat(failure(connection.emit("echo", (Object) new byte[2000])).kind())
                .isEqualTo(Kind.TOO_LARGE);
        assertThat(changes.all()).isEmpty();
    }

    @EachDialect
    void anIncomingMessageIsBoundedToo(Dialect dialect) {
        Connection connection = rig.connect(dialect, "/", config -> config.bufferBytes(1000));
        Inbox<Kind> errors = new Inbox<>();
        connection.onError(error -> errors.accept(error.kind()));

        rig.namespace("/").emit("news", "x".repeat(1001));

        errors.expect(Kind.TOO_LARGE);
    }

    @Test
    void unansweredCallsAreBoundedInBytes() {
        Connection connection = rig.connect(Dialect.JSON_RPC, "/", config -> config.bufferBytes(3000));
        String text = "x".repeat(2000);
        CompletableFuture<Void> first = connection.call("hang", Void.class, text);

        assertThat(failure(connection.call("echo", String.class, text)).kind()).isEqualTo(Kind.QUEUE_FULL);
        first.cancel(false);
        assertThat(result(connection.call("echo", String.class, text))).isEqualTo(text);
    }

    @Test
    void aListenerThatWaitsForAReplyIsToldNotTo() {
        Connection connection = rig.connect(Dialect.SOCKET_IO);
        Inbox<ClientException> errors = new Inbox<>();
        connection.onError(errors);
        connection.on(
                "news",
                event -> connection
                        .call("where", String.class)
                        .thenApply(String::length)
                        .join());

        rig.namespace("/").emit("news");

        assertThat(errors.first()).hasMessageContaining("a listener cannot wait for its own connection");
    }

    @Test
    void callsTimeOutWhileAListenerBlocks() {
        Connection connection = rig.connect(Dialect.SOCKET_IO);
        Inbox<String> blocked = new Inbox<>();
        CompletableFuture<Void> release = new CompletableFuture<>();
        connection.on("news", event -> {
            blocked.accept("blocked");
            release.join();
        });
        rig.namespace("/").emit("news");
        blocked.first();

        Call call = connection.prepare("where").timeout(Duration.ofMillis(10));

        assertThat(failure(call.send(String.class)).kind()).isEqualTo(Kind.TIMEOUT);
        release.complete(null);
    }

    interface Echo<T> {
        CompletionStage<T> echo(T value);
    }

    interface Api extends Echo<Todo> {
        int add(int first, int second);

        void fail();

        @EventName("count")
        CompletableFuture<String> countTo(int to, Consumer<Long> progress);

        default int twice(int number) {
            return add(number, number);
        }
    }

    @Test
    void aProxyTurnsMethodsIntoCalls() {
        Api api = rig.connect(Dialect.SOCKET_IO).proxy(Api.class);
        Inbox<Long> progress = new Inbox<>();

        assertThat(api.twice(21)).isEqualTo(42);
        assertThat(result(api.echo(TODO).toCompletableFuture())).isEqualTo(TODO);
        assertThat(result(api.countTo(2, progress))).isEqualTo("done");
        assertThat(progress.all()).containsExactly(1L, 2L);
        assertThatThrownBy(api::fail).isInstanceOf(ClientException.class).hasMessage("not today");
        assertThat(Set.of(api)).contains(api).hasToString("[a proxy for " + Api.class.getName() + "]");
    }
}
