package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Call;
import dev.patchbay.Client;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A session's hooks and calls run one at a time and in order, over all its links. A step's name ends in its link. */
public abstract class SessionOrderContract extends RoamingContract {
    private static final int HISTORY_BYTES = 100_000;

    private final Map<String, List<String>> journals = new ConcurrentHashMap<>();
    private final Map<String, String> attributesAtConnect = new ConcurrentHashMap<>();
    private final CountDownLatch release = new CountDownLatch(1);
    private volatile String held = "";
    private volatile String failing = "";

    @AfterEach
    void releaseTheHeldStep() {
        release.countDown();
    }

    @ParameterizedTest
    @CsvSource({"SOCKET_IO,DROP", "SOCKET_IO,TAKEOVER", "JSON_RPC,TAKEOVER", "SOCK_RPC,TAKEOVER"})
    void theOldLinksCallsAndOnDisconnectComeBeforeTheNewOnConnectAndCalls(Wire wire, Loss loss) {
        Roamer ann = startHolding("a 1", wire);
        send(ann, "work", "a", "b");
        send(ann, "inline", "c");
        lose(ann, loss);

        recover(ann);
        send(ann, "inline", "d");
        send(ann, "work", "e");
        releaseOnceServed(ann);

        ann.expect("REPLY d null", "REPLY e null");
        assertSteps("ann", "connect 1", "a 1", "b 1", "c 1", "disconnect 1", "connect 2", "d 2", "e 2");
    }

    @ParameterizedTest
    @EnumSource
    void aSlowOnDisconnectEndsBeforeTheNewOnConnect(Loss loss) {
        Roamer ann = startHolding("disconnect 1", Wire.SOCKET_IO);
        lose(ann, loss);

        recover(ann);
        send(ann, "inline", "a");
        releaseOnceServed(ann);

        assertSteps("ann", "connect 1", "disconnect 1", "connect 2", "a 2");
    }

    @Test
    void aSlowOnConnectEndsBeforeTheNextOne() {
        Roamer ann = startHolding("connect 1", Wire.SOCKET_IO);

        recover(ann);
        releaseOnceServed(ann);

        assertSteps("ann", "connect 1", "disconnect 1", "connect 2");
    }

    @ParameterizedTest
    @EnumSource
    void theOrderHoldsThroughAChainOfLinksThatAllWaitForTheFirst(Loss loss) {
        Roamer ann = startHolding("a 1", Wire.SOCKET_IO);
        send(ann, "work", "a");

        for (int link = 2; link <= 5; link++) {
            lose(ann, loss);
            recover(ann);
            send(ann, link % 2 == 0 ? "inline" : "work", "a");
        }
        releaseOnceServed(ann);

        assertSteps("ann", chainOf(5));
    }

    @Test
    void theOrderHoldsWhenManySessionsAreTakenOverAsFastAsTheyCan() {
        start();
        List<Roamer> crowd = IntStream.range(0, 20)
                .mapToObj(n -> connect(Wire.SOCKET_IO, "user" + n))
                .toList();

        for (Roamer client : crowd) {
            for (int link = 1; link < 5; link++) {
                client.call("a", "work", "a");
                client.link.pipe().ping();
                // The reply may or may not be there before the pong.
                Wait.untilEqual(client::next, Heard.PONG);
                recover(client);
            }
            client.call("a", "work", "a");
        }

        crowd.forEach(client -> assertSteps(client.user, chainOf(5)));
    }

    @ParameterizedTest
    @EnumSource
    void theOrderHoldsWhenTheHistoryHasOverflowed(Loss loss) {
        Roamer ann = startHolding("a 1", Wire.SOCKET_IO);
        send(ann, "work", "a");
        lose(ann, loss);
        publish(home, 0, 30, HISTORY_BYTES / 10);

        assertThat(comeBack(ann)).isFalse();
        send(ann, "inline", "a");
        releaseOnceServed(ann);

        assertSteps("ann", chainOf(2));
    }

    @Test
    void theOrderHoldsWhenTheOffsetIsImpossible() {
        Roamer ann = startHolding("a 1", Wire.SOCKET_IO);
        send(ann, "work", "a");
        ann.offset = "9".repeat(18);

        assertThat(comeBack(ann)).isFalse();
        send(ann, "inline", "a");
        releaseOnceServed(ann);

        assertSteps("ann", chainOf(2));
    }

    @Test
    void anOnDisconnectThatThrowsStillLetsTheNewLinkBegin() {
        failing = "disconnect 1";
        Roamer ann = startHolding("disconnect 1", Wire.SOCKET_IO);

        recover(ann);
        send(ann, "work", "a");
        releaseOnceServed(ann);

        server.log.expect("the hook broke");
        assertSteps("ann", "connect 1", "disconnect 1", "connect 2", "a 2");
    }

    @ParameterizedTest
    @EnumSource
    void whatAWaitingLinkMissedIsReplayedWithoutWaiting(Loss loss) {
        Roamer ann = startHolding("a 1", Wire.SOCKET_IO);
        send(ann, "work", "a");
        lose(ann, loss);
        publish(home, 0, 3, 0);

        recover(ann);

        ann.expect(numbered(0, 3));
        assertThat(journal("ann")).doesNotContain("end a 1");
    }

    @ParameterizedTest
    @EnumSource
    void theNewOnConnectSeesTheAttributesThatTheOldCallAndOnDisconnectSet(Loss loss) {
        Roamer ann = startHolding("a 1", Wire.SOCKET_IO);
        send(ann, "work", "a");
        lose(ann, loss);

        recover(ann);
        releaseOnceServed(ann);

        assertThat(attributesAt("connect 2")).isEqualTo("a 1, disconnect 1");
    }

    @Test
    void anAttributeThatOnDisconnectSetLongBeforeTheResumeIsKept() {
        Roamer ann = startHolding("", Wire.SOCKET_IO);
        drop(ann);
        assertSteps("ann", "connect 1", "disconnect 1");

        recover(ann);

        assertThat(attributesAt("connect 2")).isEqualTo("null, disconnect 1");
    }

    @Test
    void attributesPassThroughALinkThatCameAndWentWhileTheFirstWasBusy() {
        Roamer ann = startHolding("a 1", Wire.SOCKET_IO);
        send(ann, "work", "a");

        recover(ann);
        recover(ann);
        releaseOnceServed(ann);

        assertThat(attributesAt("connect 3")).isEqualTo("a 1, disconnect 2");
    }

    private void start() {
        start(config -> {
            config.recovery(WINDOW, HISTORY_BYTES);
            config.onConnect(this::onConnect);
            config.onDisconnect((client, reason) -> step(client, "disconnect", "last hook"));
            config.on("work", String.class, this::onCall);
            config.on("inline", String.class, this::onCall).inline();
        });
    }

    /** Connects ann, whose step of this name will not end until it is released. */
    private Roamer startHolding(String step, Wire wire) {
        held = step;
        start();
        Roamer ann = connect(wire, "ann");
        Wait.until(() -> journal("ann"), journal -> journal.contains("begin connect 1"));
        return ann;
    }

    private void onConnect(Client client) throws InterruptedException {
        attributesAtConnect.put(
                client.user().id() + " connect " + client.handshake().query("link"),
                client.get("last call", String.class) + ", " + client.get("last hook", String.class));
        step(client, "connect", "last connect");
    }

    private void onCall(Call call, String name) throws InterruptedException {
        step(call.client(), name, "last call");
    }

    private void step(Client client, String name, String attribute) throws InterruptedException {
        String user = client.user().id();
        String step = name + " " + client.handshake().query("link");
        journal(user).add("begin " + step);
        if (user.equals("ann") && step.equals(held)) {
            release.await();
        }
        client.set(attribute, step);
        journal(user).add("end " + step);
        if (user.equals("ann") && step.equals(failing)) {
            throw new IllegalStateException("the hook broke");
        }
    }

    private static void send(Roamer client, String handler, String... names) {
        Stream.of(names).forEach(name -> client.call(name, handler, name));
        client.flush();
    }

    /**
     * Requires that the waiting link gets its events and that another session is served. Those round trips also give a
     * step that does not wait its chance to run.
     */
    private void releaseOnceServed(Roamer client) {
        Wait.until(() -> journal("ann"), journal -> journal.contains("begin " + held));
        Roamer bob = new Roamer(server, Wire.SOCKET_IO, HOME, "bob");
        bob.connectTo(client.node);
        bob.assertSilence();
        publish(home.toClient(client.id), 0, 1, 0);
        client.expect("n 0");
        release.countDown();
    }

    private void assertSteps(String user, String... steps) {
        List<String> expected = Stream.of(steps)
                .flatMap(step -> Stream.of("begin " + step, "end " + step))
                .toList();
        Wait.until(() -> journal(user), journal -> journal.size() >= expected.size());
        assertThat(journal(user)).as(user).isEqualTo(expected);
    }

    /** The steps of links that each make the call {@code a}, of which the last is still there. */
    private static String[] chainOf(int links) {
        List<String> steps = new ArrayList<>();
        for (int link = 1; link <= links; link++) {
            steps.addAll(List.of("connect " + link, "a " + link, "disconnect " + link));
        }
        return steps.subList(0, steps.size() - 1).toArray(String[]::new);
    }

    private String attributesAt(String step) {
        Wait.until(() -> journal("ann"), journal -> journal.contains("end " + step));
        return attributesAtConnect.get("ann " + step);
    }

    private List<String> journal(String user) {
        return journals.computeIfAbsent(user, any -> new CopyOnWriteArrayList<>());
    }
}
