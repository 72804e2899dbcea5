package dev.patchbay.bench.load;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One client of a storm, across its two connections. It holds what it gets against the schedule. Loop-owned. */
final class Follower implements Inbox {
    private static final Pattern PID = Pattern.compile("\"pid\":\"([^\"]+)\"");
    private static final byte[] GAP = "42[\"patchbay:gap\"".getBytes(US_ASCII);

    /** Completes with the first event, whose offset the client resumes from. */
    final CompletableFuture<Void> started = new CompletableFuture<>();

    /** Completes with the last event, or with a gap. */
    final CompletableFuture<Void> finished = new CompletableFuture<>();

    private final Schedule schedule;
    private final int room;
    private String pid = "";
    private String offset = "";
    private int nextStep;
    private int replayed;
    private int skipped;
    private int repeats;
    private boolean hasGap;
    private long backAt = System.nanoTime();

    Follower(Schedule schedule, int room) {
        this.schedule = schedule;
        this.room = room;
    }

    CompletableFuture<Void> connect(Network network, int port) {
        Client client = new Client(Dialect.SOCKET_IO);
        return client.connect(network, port)
                .thenRun(() -> onWelcome(client.welcome()))
                .thenCompose(none -> client.join(List.of(Crowd.ROOM, Crowd.roomName(room))))
                .thenRun(() -> client.listen(this));
    }

    /** Joins nothing: the rooms must come back with the session. */
    CompletableFuture<Void> resume(Network network, int port) {
        Client client = new Client(Dialect.SOCKET_IO, "{\"pid\":\"" + pid + "\",\"offset\":\"" + offset + "\"}");
        client.listen(this);
        return client.connect(network, port).thenRun(() -> onWelcome(client.welcome()));
    }

    /** As for socket.io-client, a client has recovered if it is given the pid that it had. */
    void onWelcome(String welcome) {
        Matcher found = PID.matcher(welcome);
        String given = found.find() ? found.group(1) : "";
        backAt = System.nanoTime();
        if (pid.isEmpty() && given.isEmpty()) {
            throw new IllegalStateException("expected a pid to resume by, got " + welcome);
        } else if (pid.isEmpty()) {
            pid = given;
        } else if (!pid.equals(given)) {
            onGap();
        }
    }

    @Override
    public void accept(byte[] bytes, int from, int to) {
        if (Arrays.equals(bytes, from, Math.min(to, from + GAP.length), GAP, 0, GAP.length)) {
            onGap();
            return;
        }
        long number = Payloads.numberIn(bytes, from, to);
        int step = schedule.stepOf(number);
        if (number < 0 || step > schedule.lastStep() || number != schedule.number(step, room)) {
            throw Payloads.wrong("an event for " + Crowd.roomName(room), bytes, from, to);
        }
        if (step < nextStep) {
            repeats++;
            return;
        }
        skipped += step - nextStep;
        nextStep = step + 1;
        if (step == 0) {
            offset = lastString(new String(bytes, from, to - from, UTF_8));
            started.complete(null);
        } else if (step == schedule.lastStep()) {
            finished.complete(null);
        } else {
            replayed++;
            backAt = System.nanoTime();
        }
    }

    /** An event that comes after a later one is a hole, and then a repeat. What a gap has announced is no hole. */
    Storm.Tally tally() {
        int outstanding = schedule.lastStep() + 1 - nextStep;
        return new Storm.Tally(replayed, hasGap ? 1 : 0, hasGap ? 0 : skipped + outstanding, repeats);
    }

    /** When it got its welcome or its latest missed event, by {@link System#nanoTime}. */
    long backAt() {
        return backAt;
    }

    private void onGap() {
        hasGap = true;
        finished.complete(null);
    }

    private static String lastString(String event) {
        int end = event.lastIndexOf('"');
        return event.substring(event.lastIndexOf('"', end - 1) + 1, end);
    }
}
