package dev.patchbay.dialect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.Namespace;
import dev.patchbay.support.EventStream;
import dev.patchbay.support.SampleHandlers;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SseTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    private Namespace root;

    @BeforeEach
    void start() {
        root = server.start(app -> SampleHandlers.declare(app)
                        .allowOrigins("https://a.test")
                        .sse(sse -> sse.keepAlive(Duration.ofSeconds(2))))
                .namespace("/");
    }

    @Test
    void carriesNamedAndUnnamedEventsOfSeveralTopics() {
        EventStream stream = server.events("?topic=todo&topic=feed:a", "Origin: https://a.test");

        root.to("feed:b").emit("never");
        root.to("todo").emit("todo", Map.of("n", 1));
        root.to("feed:a").emit("message", "a\nb", 2);

        assertThat(stream.next()).isEqualTo("event: todo|data: {'n':1}");
        assertThat(stream.next()).isEqualTo("data: ['a\\nb',2]");
        assertThat(stream.socket.response().toLowerCase(Locale.ROOT))
                .contains(
                        "text/event-stream",
                        "x-accel-buffering: no",
                        "allow-origin: https://a.test",
                        "allow-credentials: true");
    }

    @Test
    void noLineBreakInPlainTextCanEndAnEventOrBeginAField() {
        EventStream stream = server.events("?format=plain");

        root.emit("text", " a\r\n\r\nevent: forged\rid: 9\n");
        root.emit("empty", "");
        root.emit("number", 5);

        assertThat(stream.next()).isEqualTo("event: text|data:  a|data: |data: event: forged|data: id: 9|data: ");
        assertThat(stream.next()).isEqualTo("event: empty|data: ");
        assertThat(stream.next()).isEqualTo("event: number|data: 5");
        assertThatThrownBy(() -> root.emit("a\ndata: forged")).hasMessageContaining("control character");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ?topic=todo&topic=other  | 403 {'message':'`other` is not a topic of /','code':403}
            ?topic=feed:closed       | 403 {'message':'you may not subscribe to `feed:closed`','code':403}
            ?namespace=/private      | 401 {'message':'not authenticated: no token was sent','code':401}
            ?namespace=/nowhere      | 404 {'message':'Invalid namespace','code':404}
            ?format=xml              | 400 {'message':'`format` must be json or plain','code':400}
            """)
    void aRefusalIsAStatus(String query, String response) {
        assertThat(server.http().get("/events" + query).summary()).isEqualTo(response);
        assertThat(Wait.result(root.clients()).clients()).isEmpty();
    }

    @Test
    void keepsAliveWithCommentsAndEndsWhenEitherSideDoes() {
        EventStream stream = server.events("");

        server.advance(Duration.ofSeconds(2));
        assertThat(stream.next()).isEqualTo(": keep-alive");
        root.disconnect();
        assertThat(List.of(stream.next(), stream.next())).containsExactly("event: patchbay:disconnect|data: {}", "end");

        server.events("").socket.close();
        Wait.untilEqual(() -> root.clients().join().clients(), List.of());
    }
}
