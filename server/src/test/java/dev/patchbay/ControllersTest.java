package dev.patchbay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ControllersTest {
    record Query(String prefix) {}

    record Greeter(Call call) {
        void hello() {
            call.client().emit("hello");
        }
    }

    record Notifications(Client client) {
        void notify(String text) {
            client.emit("message", text);
        }
    }

    record Admin(String id) implements User {}

    static class Base {
        @On
        String inherited() {
            return "base";
        }
    }

    class Settings extends Base {
        @OnCreate
        void created(NamespaceConfig namespace) {
            namespace.topic("news");
        }

        @OnConnect
        void connected(Client client) {
            client.join("all");
        }

        @OnDisconnect
        void disconnected(Client client, DisconnectReason reason) {
            seen.add("settings " + client.rooms() + reason);
        }

        @On("sum")
        int add(Call call, List<Integer> numbers, int more, long evenMore) {
            return numbers.get(0) + more + (int) evenMore;
        }

        @On
        void update(Notifications notifications, String text, Greeter greeter) {
            greeter.hello();
            notifications.notify(text);
        }

        @On
        void tell(Call call, String text) {
            call.others().to("all").emit("told", text);
            call.client().emitError(new Refusal(400, "noted", Map.of("text", text)));
        }

        @On
        CompletionStage<String> job(Task task) {
            task.progress(1);
            return CompletableFuture.completedFuture("done");
        }

        @On
        String admin(Admin admin) {
            return admin.id();
        }

        @On
        String replaced() {
            return "controller";
        }

        @Getter
        List<String> users(Query query) {
            return List.of(query.prefix() + "1");
        }

        public String notAHandler() {
            return "reached";
        }
    }

    class Mixin {
        @On(inline = true)
        String replaced() {
            return "mixin";
        }

        @OnDisconnect
        void disconnected() {
            seen.add("mixin");
        }
    }

    @RegisterExtension
    final TestServer server = new TestServer();

    private final BlockingQueue<String> seen = new LinkedBlockingQueue<>();
    private SocketIoClient client;

    @BeforeEach
    void start() {
        server.start(app -> {
            app.namespace(
                    "/", root -> root.controller(new Settings(), new Mixin()).helper(Greeter.class, Greeter::new));
            app.namespace("/notifications", other -> other.emitters(Notifications.class, Notifications::new));
        });
        client = server.connect();
    }

    @Test
    void annotatedMethodsAreHandlersAndNoOthersAre() {
        assertThat(client.call("'sum',[1],2,4")).isEqualTo("7");
        assertThat(client.call("'sum',['x'],2,4")).contains("argument 1 of `sum`: field `[0]`: expected an integer");
        assertThat(client.call("'inherited'")).isEqualTo("'base'");
        assertThat(client.call("'wsem:register','news'")).isEqualTo("true");
        assertThat(Stream.of("notAHandler", "add", "users", "connected", "toString"))
                .allMatch(name -> client.call("'" + name + "'").contains("404"));
    }

    @Test
    void aUserParameterNeverComesFromThePayload() {
        assertThat(client.call("'admin',{'id':'root'}")).contains("403");
    }

    @Test
    void aTaskParameterMakesATask() {
        client.begin("'patchbay:call',{'id':1,'event':'job'}");

        assertThat(List.of(client.next(), client.next()))
                .containsExactly("42['patchbay:progress',{'id':1,'value':1}]", "431['done']");
    }

    @Test
    void aMixinsHandlerWinsAndHooksAddUp() {
        assertThat(client.call("'replaced'")).isEqualTo("'mixin'");

        client.send("41");

        assertThat(List.of(Wait.next(seen), Wait.next(seen))).containsExactly("settings [all]CLIENT_LEFT", "mixin");
    }

    @Test
    void aGetterAnswersTheAckOrEmitsItsName() {
        assertThat(client.call("'loadUsers',{'prefix':'a'}")).isEqualTo("['a1']");
        assertThat(client.emit("'loadUsers',{'prefix':'a'}").next())
                .isEqualTo("42['users',{'prefix':'a','users':['a1']}]");
    }

    @Test
    void helpersAreInjectedAndEmittersReachAnotherNamespaceOnTheSameConnection() {
        assertThat(client.call("'update','ok'")).contains("this connection has not joined /notifications");

        client.join("/notifications", "").send("42['update','ok']");

        assertThat(List.of(client.next(), client.next()))
                .containsExactly("42['hello']", "42/notifications,['message','ok']");
    }

    @Test
    void emitsToARoomAndEmitsErrors() {
        SocketIoClient other = server.connect();
        other.call("'inherited'");

        assertThat(client.emit("'tell','hi'").next())
                .isEqualTo("42['applicationError',{'message':'noted','parameters':{'text':'hi'}}]");
        assertThat(other.next()).isEqualTo("42['told','hi']");
    }

    @Test
    void aControllerThatCannotWorkFailsAtStartUp() {
        Object wrongHook = new Object() {
            @OnConnect
            @SuppressWarnings("unused")
            void connected(Call call) {}
        };

        assertThatThrownBy(() -> server.startRoot(root -> root.controller(Settings.class)))
                .hasMessageContaining("pass an instance");
        assertThatThrownBy(() -> server.startRoot(root -> root.controller(wrongHook)))
                .hasMessageContaining("connected() takes a Call");
    }
}
