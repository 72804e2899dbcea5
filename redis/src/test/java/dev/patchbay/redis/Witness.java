package dev.patchbay.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Patchbay;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.Wait;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A Socket.IO client in one room, which comes back by itself as an application's would. It notes the numbers that it
 * gets, the gaps that it is told of, and who is present.
 */
final class Witness implements AutoCloseable {
    private static final int GAP = -1;

    final String namespace;
    final String room;

    private final String prefix;
    private final List<Integer> heard = new ArrayList<>();
    private final Set<String> present = new HashSet<>();

    /** The changes that have overtaken a list. Null unless one is awaited. */
    private List<Runnable> aheadOfList;

    private String id;
    private String key;
    private String offset;
    private boolean inRoom;
    private SocketIoClient link;
    private volatile Thread reader;

    Witness(String namespace, String room) {
        this.namespace = namespace;
        this.room = room;
        this.prefix = namespace.equals("/") ? "" : namespace + ",";
    }

    /** Returns at once. */
    Witness connect(Patchbay node) {
        reader = new Thread(() -> keepReading(node.port()));
        reader.setDaemon(true);
        reader.start();
        return this;
    }

    Witness untilInRoom() {
        Wait.untilEqual(this::isInRoom, true);
        return this;
    }

    /** Drops the link without a goodbye, and stays away. */
    @Override
    public void close() {
        Thread ending = reader;
        reader = null;
        Wait.untilEqual(
                () -> {
                    closeLink();
                    return ending != null && ending.isAlive();
                },
                false);
    }

    /** Makes the next resume fail. */
    synchronized void loseOffset() {
        offset = "9" + "0".repeat(15);
    }

    synchronized String id() {
        return id;
    }

    synchronized boolean isInRoom() {
        return inRoom;
    }

    synchronized List<Integer> numbers() {
        return heard.stream().filter(number -> number != GAP).toList();
    }

    synchronized int gaps() {
        return Collections.frequency(heard, GAP);
    }

    synchronized Set<String> present() {
        return aheadOfList == null ? Set.copyOf(present) : Set.of();
    }

    /** Requires order, no repeat, and a gap at each place where a number that was due is missing. */
    synchronized void assertWholeOrTold(NavigableSet<Integer> due, String after) {
        assertThat(numbers()).as(after).isSorted().doesNotHaveDuplicates();
        int last = GAP;
        for (int number : heard) {
            if (number != GAP && last != GAP) {
                assertThat(due.subSet(last, false, number, false))
                        .as("lost in silence in %s after %s, of %s", namespace, after, heard)
                        .isEmpty();
            }
            last = number;
        }
    }

    private synchronized void closeLink() {
        if (link != null) {
            link.close();
        }
    }

    private void keepReading(int port) {
        while (reader == Thread.currentThread()) {
            try (SocketIoClient opened = SocketIoClient.open(port)) {
                greet(opened);
                while (take(opened.socket.next())) {}
            } catch (UncheckedIOException dropped) {
                // It comes back, unless the test has dropped it.
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
        }
    }

    private synchronized void greet(SocketIoClient opened) {
        link = opened;
        String position = offset == null ? "" : ",'offset':'" + offset + "'";
        link.send("40" + prefix + (key == null ? "{}" : "{'pid':'" + key + "'" + position + "}"));
    }

    /** Returns whether the link is still of use. */
    private synchronized boolean take(String packet) {
        if (!packet.matches("(?s)4[023].*")) {
            return false;
        }
        String body = packet.substring(2 + prefix.length());
        if (packet.startsWith("40")) {
            admitted(parse(body));
        } else if (packet.startsWith("42")) {
            onEvent(parse(body).elements());
        } else if (body.startsWith("2")) {
            listed(parse(body.substring(1)).elements().get(0));
        } else if (body.equals("1[true]")) {
            inRoom = true;
        } else {
            join();
        }
        return true;
    }

    private void admitted(Json welcome) {
        boolean recovered = key != null && key.equals(welcome.stringField("pid"));
        if (!recovered && id != null) {
            heard.add(GAP);
        }
        id = welcome.stringField("sid");
        key = welcome.stringField("pid");
        aheadOfList = new ArrayList<>();
        inRoom &= recovered;
        if (!inRoom) {
            join();
        }
    }

    private void join() {
        link.send("42" + prefix + "1['join','" + room + "']");
    }

    private void onEvent(List<Json> values) {
        Json value = values.get(1);
        if (key != null) {
            offset = values.get(values.size() - 1).string();
        }
        switch (values.get(0).string()) {
            case "n" -> heard.add(Integer.parseInt(value.toString()));
            case "patchbay:gap" -> onGap();
            case "presence:list" -> listed(value);
            case "presence:join" ->
                change(() -> present.add(value.field("client").stringField("id")));
            case "presence:leave" ->
                change(() -> present.remove(value.field("client").stringField("id")));
            default -> throw new IllegalStateException("an unknown event: " + values);
        }
    }

    private void onGap() {
        heard.add(GAP);
        if (room.equals(Rig.WITH_PRESENCE)) {
            aheadOfList = new ArrayList<>();
            link.send("42" + prefix + "2['presence:list','" + room + "']");
        }
    }

    private void change(Runnable step) {
        if (aheadOfList == null) {
            step.run();
        } else {
            aheadOfList.add(step);
        }
    }

    private void listed(Json list) {
        present.clear();
        list.field("clients").elements().forEach(client -> present.add(client.stringField("id")));
        if (aheadOfList != null) {
            aheadOfList.forEach(Runnable::run);
        }
        aheadOfList = null;
    }

    private static Json parse(String text) {
        return Json.parse(text.getBytes(UTF_8), 8);
    }
}
