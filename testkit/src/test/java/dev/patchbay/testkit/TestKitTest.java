package dev.patchbay.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.Audience;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TestKitTest {
    record Point(int x, int y) {}

    private final TestServer server = TestServer.start(app -> app.namespace("/", root -> {
                root.authenticate(handshake -> "secret".equals(handshake.token()) ? User.of("insider") : null);
                root.recovery(Duration.ofMinutes(1)).topic("news");
                root.reply("whoami", call -> call.client().user().id());
                root.reply("flip", Point.class, (call, point) -> new Point(point.y(), point.x()));
                root.on("slow news", call -> {
                    Thread.sleep(50);
                    call.to("news").emit("news", 1);
                });
                root.on("kick", call -> call.client().disconnect());
                root.reply(
                        "confirm",
                        call -> call.client()
                                .ask(Duration.ofMinutes(5), "sure?", 1)
                                .get());
                root.task("job", task -> {
                    task.progress("half");
                    return new CompletableFuture<>();
                });
            })
            .mapException(TimeoutException.class, late -> new Refusal(408, "no answer")));

    private final TestClient ann = server.connectAs(User.of("ann"), "/");

    @AfterEach
    void close() {
        server.close();
    }

    @Test
    void connectsByTokenOrAsAUser() {
        ann.call("whoami").expectReply("ann");
        server.connect("/", "secret").call("whoami").expectReply("insider");

        assertThat(server.expectRefusal("/", null).code()).isEqualTo(401);
        assertThatThrownBy(() -> server.connect("/"))
                .hasMessageContaining("expected to be let into /, but got the failure 401");
        assertThatThrownBy(() -> server.expectRefusal("/", "secret")).hasMessageContaining("it was let in");
    }

    @Test
    void comparesValuesAsJsonAndShowsWhatCameInstead() {
        ann.call("flip", Map.of("y", 2, "x", 1)).expectReply(new Point(2, 1));

        assertThatThrownBy(() -> ann.call("flip", new Point(1, 2)).expectReply(new Point(1, 2)))
                .hasMessage("expected the reply {\"x\":1,\"y\":2} for 'flip', but got the reply {\"x\":2,\"y\":1}");
        assertThatThrownBy(() -> ann.call("flip", "text").expectReply())
                .hasMessageContaining("but got the failure 400");
        assertThatThrownBy(() -> ann.call("whoami").expectFailure(400))
                .hasMessageContaining("but got the reply \"ann\"");
        assertThatThrownBy(() -> ann.call("whoami").expectProgress(1))
                .hasMessageContaining("but got the reply \"ann\"");
    }

    @Test
    void silenceWaitsForRunningHandlers() {
        ann.subscribe("news").expectReply(true);
        ann.expectSilence();

        assertThatThrownBy(() -> ann.emit("slow news").expectSilence())
                .hasMessage("expected silence, but got 'news' [1]");
        assertThatThrownBy(() -> ann.emit("slow news").expectEvent("news", 2))
                .hasMessage("expected 'news' [2], but got 'news' [1], then 'news' [1]");
    }

    @Test
    void answersAQuestionOrLetsItTimeOut() {
        TestCall answered = ann.call("confirm");
        assertThat(ann.answer("sure?", "yes").get(0).as(Integer.class)).isEqualTo(1);
        answered.expectReply("yes");

        TestCall ignored = ann.call("confirm");
        ann.takeEvent("sure?");
        server.advance(Duration.ofMinutes(5));

        assertThat(ignored.expectFailure(408)).hasMessage("no answer");
    }

    @Test
    void followsAndCancelsATask() {
        assertThat(ann.call("job").expectProgress("half").cancel().expectFailure(499))
                .hasMessage("cancelled");
    }

    @Test
    void dropsAndResumesWithinTheWindowAndNotAfterIt() {
        ann.subscribe("news").expectReply(true);
        Audience news = server.server().namespace("/").to("news");
        news.emit("news", 1);
        news.emit("news", 2);
        ann.expectEvent("news", 1).drop();

        assertThat(ann.resume()).isTrue();
        ann.expectEvent("news", 2).drop();
        server.advance(Duration.ofMinutes(1));
        assertThat(ann.resume()).isFalse();
        ann.emit("kick").expectDisconnect();
    }
}
