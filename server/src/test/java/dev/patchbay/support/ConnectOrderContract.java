package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Client;
import dev.patchbay.NamespaceConfig;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What beforeConnect did takes effect before anything that onConnect does. */
public abstract class ConnectOrderContract extends RoamingContract {
    /** The hooks race on different threads, so it takes many clients, and many joins for onConnect to overtake. */
    private static final int CLIENTS = 24;

    private static final int FILLER_ROOMS = 500;
    private static final List<Wire> WIRES = List.of(Wire.SOCKET_IO, Wire.JSON_RPC, Wire.SOCK_RPC);

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onConnectComesAfterTheJoinsLeavesAndEmitsOfBeforeConnect(boolean recovery) {
        start(config -> declareHooks(recovery ? config.recovery(WINDOW) : config));

        List<Roamer> crowd = connectCrowd(CLIENTS);

        crowd.forEach(ConnectOrderContract::assertHooksRanInOrder);
    }

    @Test
    void onAResumeBothHooksComeInOrderAfterWhatWasMissed() {
        start(config -> declareHooks(config.recovery(WINDOW)));
        List<Roamer> crowd = connectCrowd(CLIENTS / 2);
        crowd.forEach(ConnectOrderContract::assertHooksRanInOrder);
        publish(home, 0, 2, 0);

        crowd.forEach(this::recover);

        for (Roamer client : crowd) {
            client.expect(numbered(0, 2));
            assertHooksRanInOrder(client);
        }
    }

    private List<Roamer> connectCrowd(int size) {
        return IntStream.range(0, size)
                .mapToObj(n -> connect(WIRES.get(n % WIRES.size()), "user" + n))
                .toList();
    }

    private static void declareHooks(NamespaceConfig config) {
        config.beforeConnect(client -> {
            IntStream.range(0, FILLER_ROOMS).forEach(n -> client.join("filler" + n));
            client.join(room(client, "kept"));
            client.join(room(client, "left"));
            client.join(room(client, "rejoined"));
            client.leave(room(client, "rejoined"));
            client.emit("said", "before");
        });
        config.onConnect(client -> {
            client.namespace().to(room(client, "kept")).emit("said", "room");
            client.leave(room(client, "left"));
            client.join(room(client, "rejoined"));
            client.namespace().to(room(client, "left")).emit("said", "stray");
            client.emit("said", "last");
        });
    }

    private static void assertHooksRanInOrder(Roamer client) {
        client.expect("said 'before'", "said 'room'", "said 'last'");
        client.call("c", "rooms", "");
        assertThat(client.next().value())
                .contains(client.user + " kept", client.user + " rejoined")
                .doesNotContain("left");
    }

    private static String room(Client client, String name) {
        return client.user().id() + " " + name;
    }
}
