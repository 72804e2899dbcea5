package dev.patchbay.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.On;
import dev.patchbay.internal.config.handlers.HandlerSettings;
import dev.patchbay.internal.config.handlers.ManagedController;
import dev.patchbay.internal.model.WrongShape;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import java.lang.reflect.Method;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class FrameworkHooksTest {
    static class Greeter {
        @On
        String greet(String name) {
            return "hello " + name;
        }
    }

    static class Exclaiming implements ManagedController {
        @Override
        public Class<?> type() {
            return Greeter.class;
        }

        @Override
        public Invoker invokerFor(Method method) {
            return arguments -> method.invoke(new Greeter(), arguments) + "!";
        }
    }

    @RegisterExtension
    final TestServer server = new TestServer();

    @Test
    void aManagedControllerIsCalledItsOwnWay() {
        server.startRoot(root -> root.controller(new Exclaiming()));

        try (SocketIoClient client = SocketIoClient.open(server.port()).join("/", "")) {
            assertThat(client.call("'greet','Ada'")).isEqualTo("'hello Ada!'");
        }
    }

    @Test
    void aCheckSeesTheBoundArgumentsAndCanRefuseThem() {
        server.startRoot(root -> {
            HandlerSettings half = (HandlerSettings) root.reply("half", Integer.class, (call, number) -> number / 2);
            half.checkArguments(arguments -> {
                if ((Integer) arguments[0] % 2 != 0) {
                    throw new WrongShape("must be even", Map.of());
                }
            });
        });

        try (SocketIoClient client = SocketIoClient.open(server.port()).join("/", "")) {
            assertThat(client.call("'half',4")).isEqualTo("2");
            assertThat(client.call("'half',3")).contains("must be even", "'code':400");
        }
    }
}
