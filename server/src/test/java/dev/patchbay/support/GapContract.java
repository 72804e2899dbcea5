package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Audience;
import dev.patchbay.Namespace;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An overflow of the history is a gap for those who missed something that it dropped, and for nobody else. */
public abstract class GapContract extends RoamingContract {
    private static final int HISTORY_BYTES = 100_000;
    private static final int EVENT_BYTES = 10_000;

    /** Three times what the history holds. */
    private static final int FLOOD = 30;

    /** Traffic that shares the history with a client of the room {@code quiet}, and is not for it. */
    public enum Noise {
        NEIGHBOURING_NAMESPACE,
        OTHER_ROOMS,
        OTHER_CLIENTS
    }

    @BeforeEach
    void startWithASmallHistory() {
        start(config -> config.recovery(WINDOW, HISTORY_BYTES));
    }

    @ParameterizedTest
    @EnumSource
    void othersTrafficWhileAClientIsConnectedIsNoGapAfterADrop(Noise noise) {
        List<Roamer> clients = quietClients();

        overflowWith(noise);
        clients.forEach(this::drop);

        assertAllRecover(clients);
    }

    @ParameterizedTest
    @EnumSource
    void othersTrafficIsNoGapAfterATakeover(Noise noise) {
        List<Roamer> clients = quietClients();

        overflowWith(noise);

        assertAllRecover(clients);
    }

    @ParameterizedTest
    @EnumSource
    void othersTrafficWhileAClientIsAwayIsNoGap(Noise noise) {
        List<Roamer> clients = quietClients();

        clients.forEach(this::drop);
        overflowWith(noise);

        assertAllRecover(clients);
    }

    @Test
    void othersTrafficIsNoGapForAnEventStream() {
        Roamer ann = connect(Wire.SSE, "ann");
        drop(ann);

        overflowWith(Noise.NEIGHBOURING_NAMESPACE);
        publish(home, 0, 1, 0);

        recover(ann);
        ann.expect("n 0");
    }

    @ParameterizedTest
    @EnumSource
    void droppingEventsThatAClientHasReceivedIsNoGap(Loss loss) {
        Roamer ann = inRoom(Wire.SOCKET_IO, "ann", "quiet");
        publish(home.to("quiet"), 0, FLOOD, EVENT_BYTES);
        ann.expect(numbered(0, FLOOD - 2));

        lose(ann, loss);

        recover(ann);
        ann.expect(numbered(FLOOD - 2, FLOOD));
        ann.assertSilence();
    }

    @ParameterizedTest
    @EnumSource
    void droppingEventsThatAClientGotByReplayIsNoGap(Loss loss) {
        Roamer ann = inRoom(Wire.SOCKET_IO, "ann", "quiet");

        for (int n = 0; n < FLOOD; n += 5) {
            lose(ann, loss);
            publish(home.to("quiet"), n, n + 5, EVENT_BYTES);
            recover(ann);
            ann.expect(numbered(n, n + 5));
        }
    }

    @ParameterizedTest
    @EnumSource
    void trafficInARoomThatAClientHasLeftIsNoGap(Loss loss) {
        Roamer ann = inRoom(Wire.SOCKET_IO, "ann", "busy");
        ann.call("c", "leave", "busy");
        ann.expect("REPLY c null");

        lose(ann, loss);
        publish(home.to("busy"), 0, FLOOD, EVENT_BYTES);

        recover(ann);
        ann.call("c", "rooms", "");
        ann.expect("REPLY c '[]'");
    }

    @Test
    void trafficInARoomBeforeAnAbsentClientWasPutInItIsNoGap() {
        Roamer ann = connect(Wire.SOCKET_IO, "ann");
        drop(ann);

        publish(home.to("busy"), 0, FLOOD, EVENT_BYTES);
        Wait.result(home.toUser("ann").join("busy"));
        publish(home.to("busy"), FLOOD, FLOOD + 1, 0);

        recover(ann);
        ann.expect("n " + FLOOD);
    }

    @ParameterizedTest
    @EnumSource
    void oneMissedEventThatOthersTrafficPushedOutIsAGapHoweverItWasAddressed(Loss loss) {
        Roamer byRoom = inRoom(Wire.SOCKET_IO, "ann", "a");
        Roamer byUser = connect(Wire.SOCKET_IO, "bob");
        Roamer byClient = connect(Wire.SOCKET_IO, "cy");
        Roamer byOwnRoom = connect(Wire.SOCKET_IO, "di");
        Roamer byEveryone = new Roamer(server, Wire.SOCKET_IO, "/t/third", "ed");
        byEveryone.connectTo(byRoom.node);
        List<Roamer> clients = List.of(byRoom, byUser, byClient, byOwnRoom, byEveryone);
        clients.forEach(client -> lose(client, loss));

        publish(home.to("other", "a"), 0, 1, 0);
        publish(home.toUser("bob"), 0, 1, 0);
        publish(home.toClient(byClient.id), 0, 1, 0);
        publish(home.to(byOwnRoom.id), 0, 1, 0);
        publish(nodes.get(0).namespace("/t/third"), 0, 1, 0);
        overflowWith(Noise.NEIGHBOURING_NAMESPACE);

        assertThat(clients).noneMatch(this::comeBack);
    }

    @ParameterizedTest
    @EnumSource
    void anEventThatWasPushedOutTogetherWithTheJoinThatChoseItIsAGap(Loss loss) {
        Roamer ann = connect(Wire.SOCKET_IO, "ann");
        lose(ann, loss);

        Wait.result(home.toUser("ann").join("a"));
        publish(home.to("a"), 0, 1, 0);
        overflowWith(Noise.OTHER_ROOMS);

        assertThat(comeBack(ann)).isFalse();
    }

    @Test
    void aLeaveThatWasPushedOutEitherHoldsOrIsAGap() {
        Roamer ann = inRoom(Wire.SOCKET_IO, "ann", "a");
        drop(ann);

        Wait.result(home.to("a").leave("a"));
        overflowWith(Noise.OTHER_ROOMS);
        comeBack(ann);

        ann.call("c", "rooms", "");
        ann.expect("REPLY c '[]'");
    }

    @Test
    void aDisconnectThatWasPushedOutStillEndsTheSession() {
        Roamer ann = inRoom(Wire.SOCKET_IO, "ann", "a");
        drop(ann);

        Wait.result(home.to("a").disconnect());
        overflowWith(Noise.NEIGHBOURING_NAMESPACE);

        assertThat(comeBack(ann)).isFalse();
    }

    /** Some have had an event and some none, on a wire that tells the offset at once and on one that does not. */
    private List<Roamer> quietClients() {
        List<Roamer> clients = new ArrayList<>();
        for (Wire wire : List.of(Wire.SOCKET_IO, Wire.JSON_RPC)) {
            Roamer served = inRoom(wire, "served" + wire, "quiet");
            publish(home.toUser(served.user), -1, 0, 0);
            served.expect("n -1");
            clients.add(served);
            clients.add(inRoom(wire, "unserved" + wire, "quiet"));
        }
        return clients;
    }

    /** First with nothing to replay, and then with an event that is newer than the next overflow. */
    private void assertAllRecover(List<Roamer> clients) {
        clients.forEach(this::recover);
        clients.forEach(Roamer::assertSilence);
        overflowWith(Noise.OTHER_ROOMS);
        publish(home.to("quiet"), 0, 1, 0);
        for (Roamer client : clients) {
            recover(client);
            client.expect("n 0");
            client.assertSilence();
        }
    }

    private Roamer inRoom(Wire wire, String user, String room) {
        Roamer client = connect(wire, user);
        client.call("c", "join", room);
        client.expect("REPLY c null");
        return client;
    }

    private void overflowWith(Noise noise) {
        Namespace neighbour = nodes.get(0).namespace(NEIGHBOUR);
        IntFunction<Audience> audience = switch (noise) {
            // The neighbour has a room and a user of the same names.
            case NEIGHBOURING_NAMESPACE ->
                n -> n % 2 == 0 ? neighbour : neighbour.to("quiet").toUser("served" + Wire.SOCKET_IO);
            case OTHER_ROOMS -> n -> home.to("busy", "room" + n);
            case OTHER_CLIENTS -> n -> n % 2 == 0 ? home.toUser("stranger") : home.toClient("stranger");
        };
        for (int n = 0; n < FLOOD; n++) {
            publish(audience.apply(n), n, n + 1, EVENT_BYTES);
        }
    }
}
