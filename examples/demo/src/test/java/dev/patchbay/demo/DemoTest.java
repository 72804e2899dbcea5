package dev.patchbay.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.testkit.TestCall;
import dev.patchbay.testkit.TestClient;
import dev.patchbay.testkit.TestServer;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DemoTest {
    private final TestServer server = TestServer.start(Demo::declareApi);
    private final TestClient otter = server.connect("/", "Teal Otter");
    private final TestClient heron = server.connect("/", "Amber Heron");

    @AfterEach
    void close() {
        server.close();
    }

    @Test
    void aVisitorNeedsAName() {
        assertThat(server.expectRefusal("/", " ")).hasMessage("A name needs 1 to 24 characters.");
    }

    @Test
    void everybodySeesEachChangeToTheTodos() {
        heron.subscribe("todos").expectReply(true);

        otter.emit("todos:add", " Milk ").emit("todos:toggle", 1).emit("todos:remove", 1);

        heron.expectEvent("todos", List.of(new Todos.Todo(1, "Milk", false)))
                .expectEvent("todos", List.of(new Todos.Todo(1, "Milk", true)))
                .expectEvent("todos", List.of());
    }

    @Test
    void aBlankTodoIsRefusedAndChangesNothing() {
        heron.subscribe("todos").expectReply(true);

        otter.call("todos:add", "  ").expectFailure(400);

        heron.expectSilence();
    }

    @Test
    void aVisitorWhoWasCutOffCatchesUpOnTheChat() {
        heron.subscribe("chat").expectReply(true);
        heron.takeEvent("presence:list");
        heron.drop();

        otter.call("chat:say", "Still there?").expectReply();

        assertThat(heron.resume()).isTrue();
        assertThat(heron.takeEvent("chat").get(0).as(Chat.Message.class).author())
                .isEqualTo("Teal Otter");
    }

    @Test
    void aReportShowsItsProgressAndCanBeCancelled() {
        TestCall report = otter.call("report:build", new Reports.Order(500));

        report.expectProgress(new Reports.Progress(1, 500)).cancel().expectFailure(499);
    }
}
