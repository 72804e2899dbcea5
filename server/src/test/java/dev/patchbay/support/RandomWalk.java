package dev.patchbay.support;

import static dev.patchbay.support.RoamingContract.HOME;
import static dev.patchbay.support.RoamingContract.NEIGHBOUR;
import static dev.patchbay.support.RoamingContract.WINDOW;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Audience;
import dev.patchbay.Namespace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Does random things to a server and to each client's {@link SessionModel}, and requires that they agree. */
final class RandomWalk {
    /** The most that an entry of the history costs beside its padding. */
    private static final int ENTRY_BYTES = 600;

    /** With one more flood this stays below {@link #OUTBOUND_BYTES}, so that no client is closed as a slow reader. */
    private static final int MAX_UNREAD_BYTES = 3 << 20;

    static final int OUTBOUND_BYTES = 8 << 20;

    private static final int STEPS_SHOWN = 80;
    private static final List<String> ROOMS = List.of("a", "b", "c", "d");
    private static final List<Wire> WIRES = List.of(Wire.SOCKET_IO, Wire.POLLING, Wire.JSON_RPC, Wire.SOCK_RPC);

    /** A client, and what the test knows of its session. */
    private static final class Actor {
        final String name;
        final Roamer client;
        SessionModel session = new SessionModel();

        /** Whether the client still reads its link. */
        boolean present = true;

        /** The last action before this link resumed the session, or 0 on the session's first link. */
        int resumedAt;

        long leftAtMillis;

        Actor(String name, Roamer client) {
            this.name = name;
            this.client = client;
        }
    }

    /** An audience, with the model's reading of it. Those whom it names and then leaves out are not reached. */
    private record Choice(
            String text, UnaryOperator<Audience> narrow, Predicate<Actor> names, Predicate<Actor> leavesOut) {
        Choice(String text, UnaryOperator<Audience> narrow, Predicate<Actor> names) {
            this(text, narrow, names, actor -> false);
        }

        Choice except(String who, UnaryOperator<Audience> exception, Predicate<Actor> excepted) {
            return new Choice(text + " except " + who, all -> exception.apply(narrow.apply(all)), names, excepted);
        }
    }

    int events;
    int replays;
    int replaysCutShort;
    int gapsOfEndedSessions;
    int gapsOfLostHistory;

    /** Gathered, and not thrown, so that the rest of the walk is still checked. */
    final List<String> falseGaps = new ArrayList<>();

    private final RoamingContract rig;
    private final long seed;
    private final Random random;
    private final long historyBytes;
    private final int largeBytes;
    private final List<Actor> actors = new ArrayList<>();
    private final List<String> steps = new ArrayList<>();
    private int lastNumber;
    private long writtenBytes;
    private long millis;

    RandomWalk(RoamingContract rig, long seed, long historyBytes, int largeBytes) {
        this.rig = rig;
        this.seed = seed;
        this.random = new Random(seed);
        this.historyBytes = historyBytes;
        this.largeBytes = largeBytes;
    }

    void run(int length) {
        try {
            for (int n = 0; n < 2 * WIRES.size(); n++) {
                addActor(n);
            }
            for (int n = 0; n < length; n++) {
                step();
                actors.stream()
                        .filter(actor -> actor.present && actor.session.unreadBytes() > MAX_UNREAD_BYTES)
                        .forEach(this::catchUp);
            }
            actors.forEach(this::finish);
        } catch (AssertionError | RuntimeException failure) {
            throw new AssertionError(failure.getMessage() + "\n" + lastSteps(), failure);
        }
    }

    private void addActor(int n) {
        // Users span both namespaces, and some have two clients in one.
        Roamer client = new Roamer(rig.server, WIRES.get(n % WIRES.size()), n < 5 ? HOME : NEIGHBOUR, "u" + n % 3);
        client.connectTo(pick(rig.nodes));
        actors.add(new Actor("#" + n + " (" + client + ")", client));
    }

    private void step() {
        Actor actor = pick(actors);
        String namespace = actor.client.namespace;
        int dice = random.nextInt(100);
        if (dice < 30) {
            perform(emit(namespace, anyAudience(actor), random.nextInt(6) == 0 ? largeBytes : 0));
        } else if (dice < 34) {
            emitVolatile(namespace, anyAudience(actor));
        } else if (dice < 37) {
            flood(actor);
        } else if (dice < 47) {
            perform(changeRooms(namespace, someClients(actor)));
        } else if (dice < 48) {
            disconnect(namespace, someClients(actor));
        } else if (dice < 51) {
            advanceClock();
        } else if (actor.present) {
            stepWhilePresent(actor);
        } else if (random.nextBoolean()) {
            comeBack(actor);
        }
    }

    private void stepWhilePresent(Actor actor) {
        switch (random.nextInt(12)) {
            case 0, 1 -> catchUp(actor);
            case 2 -> readSome(actor);
            case 3, 4, 5 -> changeOwnRooms(actor);
            case 6 -> compareRooms(actor);
            case 7 -> dropCleanly(actor);
            case 8, 9 -> dropUnread(actor);
            case 10 -> abandon(actor, "goes silent");
            default -> {
                abandon(actor, "takes its session over");
                comeBack(actor);
            }
        }
    }

    // What the application does. An action is entered in the model at once, and reaches the server when performed.

    private Supplier<CompletionStage<Void>> emit(String namespace, Choice choice, int bytes) {
        SessionModel.Mark mark = write(bytes);
        note("emit " + mark.number() + " of " + bytes + " bytes in " + namespace + " to " + choice.text);
        // A server cannot tell whom an event left out once it has dropped the event.
        named(namespace, choice).forEach(actor -> actor.session.need(mark));
        reached(namespace, choice).forEach(actor -> actor.session.owe(mark.number(), bytes));
        Audience audience = audience(namespace, choice);
        return () -> audience.emit("n", mark.number(), "x".repeat(bytes));
    }

    private void emitVolatile(String namespace, Choice choice) {
        int number = ++lastNumber;
        note("emit " + number + " as volatile in " + namespace + " to " + choice.text);
        reached(namespace, choice).stream()
                .filter(actor -> actor.present)
                .forEach(actor -> actor.session.allow(number, 0));
        Wait.result(audience(namespace, choice).asVolatile().emit("n", number, ""));
    }

    private void flood(Actor actor) {
        Choice choice = anyAudience(actor);
        for (int left = 4 + random.nextInt(9); left > 0; left--) {
            perform(emit(actor.client.namespace, choice, largeBytes));
        }
    }

    private Supplier<CompletionStage<Void>> changeRooms(String namespace, Choice choice) {
        String room = pick(ROOMS);
        boolean join = random.nextInt(5) < 3;
        SessionModel.Mark mark = write(0);
        note((join ? "join " : "leave ") + room + " as " + mark.number() + " in " + namespace + " for " + choice.text);
        reached(namespace, choice).forEach(actor -> changeRooms(actor, mark, join, room));
        Audience audience = audience(namespace, choice);
        return () -> join ? audience.join(room) : audience.leave(room);
    }

    private static void changeRooms(Actor actor, SessionModel.Mark mark, boolean join, String room) {
        actor.session.changed(mark);
        if (join) {
            actor.session.rooms.add(room);
        } else {
            actor.session.rooms.remove(room);
        }
    }

    private void disconnect(String namespace, Choice choice) {
        note("disconnect as " + write(0).number() + " in " + namespace + " " + choice.text);
        reached(namespace, choice).forEach(actor -> actor.session.ended = true);
        Wait.result(audience(namespace, choice).disconnect());
    }

    /** The steps pass regular saves, and now and then the window. */
    private void advanceClock() {
        Duration time = random.nextInt(12) == 0 ? WINDOW : WINDOW.dividedBy(pick(List.of(1000, 30, 10, 4)));
        note("the clock moves by " + time);
        millis += time.toMillis();
        rig.server.advance(time);
    }

    private static void perform(Supplier<CompletionStage<Void>> action) {
        Wait.result(action.get());
    }

    // What clients do.

    private void changeOwnRooms(Actor actor) {
        String room = pick(ROOMS);
        boolean join = random.nextInt(5) < 3;
        SessionModel.Mark mark = write(0);
        note(actor.name + (join ? " joins " : " leaves ") + room + " as " + mark.number());
        changeRooms(actor, mark, join, room);
        call(actor, join ? "join" : "leave", room, reply -> assertThat(reply).isEqualTo("null"));
    }

    private void compareRooms(Actor actor) {
        // An event that comes after every join and leave so far, and so shows that the client's node has had them.
        perform(emit(actor.client.namespace, client(actor), 0));
        catchUp(actor);
        note(actor.name + " asks for its rooms");
        call(actor, "rooms", "", reply -> assertThat(reply).isEqualTo("'" + actor.session.rooms + "'"));
    }

    private void call(Actor actor, String event, String argument, Consumer<String> check) {
        if (!actor.present || actor.session.ended) {
            return;
        }
        actor.client.call("c", event, argument);
        Heard heard = hear(actor);
        while (heard.kind() == Heard.Kind.EVENT) {
            heard = hear(actor);
        }
        if (actor.present) {
            assertThat(heard.kind()).as(heard.toString()).isEqualTo(Heard.Kind.REPLY);
            assertThat(actor.session.owedUpTo(actor.resumedAt))
                    .as("events of the replay that the reply overtook")
                    .isZero();
            check.accept(heard.value());
        }
    }

    private void catchUp(Actor actor) {
        readUntil(actor, 0);
    }

    private void readSome(Actor actor) {
        readUntil(actor, random.nextInt(actor.session.owedEvents() + 1));
    }

    private void readUntil(Actor actor, int left) {
        note(actor.name + " reads until " + left + " of " + actor.session.owedEvents() + " events are left");
        while (actor.present && actor.session.owedEvents() > left) {
            Heard heard = hear(actor);
            assertThat(heard.kind()).as(heard.toString()).isIn(Heard.Kind.EVENT, Heard.Kind.CLOSED);
        }
    }

    private Heard hear(Actor actor) {
        Heard heard = actor.client.next();
        if (heard.kind() == Heard.Kind.EVENT) {
            assertThat(heard.name()).isEqualTo("n");
            actor.session.read(Integer.parseInt(heard.value()));
            events++;
        } else if (heard.equals(Heard.CLOSED)) {
            abandon(actor, "finds its link closed");
            assertThat(actor.session.ended || (actor.resumedAt > 0 && mayHaveLost(actor)))
                    .as("whether the session had ended, or the history could have overtaken a replay")
                    .isTrue();
            actor.session.ended = true;
        }
        return heard;
    }

    private void dropCleanly(Actor actor) {
        catchUp(actor);
        if (actor.present) {
            abandon(actor, "drops, and the server sees it");
            rig.drop(actor.client);
            // The node hands this to the broker behind the session's last save.
            Wait.result(actor.client
                    .node
                    .namespace(actor.client.namespace)
                    .to("nobody")
                    .asVolatile()
                    .emit("n"));
            actor.session.stored();
        }
    }

    private void dropUnread(Actor actor) {
        abandon(actor, "drops with " + actor.session.owedEvents() + " events unread");
        actor.client.link.drop();
    }

    private void abandon(Actor actor, String how) {
        note(actor.name + " " + how);
        actor.present = false;
        actor.leftAtMillis = millis;
        actor.session.forgetAllowed();
    }

    private void comeBack(Actor actor) {
        resume(actor, random.nextInt(3) == 0 ? 10 : 0);
        while (actor.present && actor.session.owedEvents() > 1 && random.nextInt(3) == 0) {
            readUntil(actor, 1 + random.nextInt(actor.session.owedEvents() - 1));
            if (actor.present) {
                replaysCutShort++;
                dropUnread(actor);
                resume(actor, 0);
            }
        }
    }

    /** Resumes while another thread performs some actions, of which none could choose a new session. */
    private void resume(Actor actor, int actionsInFlight) {
        String namespace = actor.client.namespace;
        int before = lastNumber;
        int missed = actor.session.owedEvents();
        List<Supplier<CompletionStage<Void>>> actions = new ArrayList<>();
        for (int n = 0; n < actionsInFlight; n++) {
            Choice choice = random.nextBoolean() ? client(actor) : room();
            actions.add(random.nextInt(5) == 0 ? changeRooms(namespace, choice) : emit(namespace, choice, 0));
        }
        CompletableFuture<Void> inFlight =
                CompletableFuture.runAsync(() -> actions.forEach(RandomWalk::perform), job -> new Thread(job).start());
        String oldId = actor.client.id;
        boolean recovered = actor.client.connectTo(pick(rig.nodes));
        Wait.result(inFlight);
        note(actor.name + " resumes on node " + rig.nodes.indexOf(actor.client.node) + " beside " + actionsInFlight
                + " actions: " + (recovered ? "recovered" : "gap"));
        actor.present = true;
        if (recovered) {
            assertThat(actor.session.ended)
                    .as("whether a recovered session had ended")
                    .isFalse();
            assertThat(actor.client.id).isEqualTo(oldId);
            actor.resumedAt = before;
            replays += missed > 0 ? 1 : 0;
        } else {
            assertThat(actor.client.id).isNotEqualTo(oldId);
            explainGap(actor);
            actor.session = new SessionModel();
            actor.resumedAt = 0;
        }
    }

    private void explainGap(Actor actor) {
        if (actor.session.ended || millis - actor.leftAtMillis >= WINDOW.toMillis()) {
            gapsOfEndedSessions++;
        } else if (mayHaveLost(actor)) {
            gapsOfLostHistory++;
        } else {
            falseGaps.add(lastSteps());
        }
    }

    /** The last event reaches every session, so that nothing stray can be left unread behind it. */
    private void finish(Actor actor) {
        do {
            if (!actor.present || actor.session.ended) {
                actor.session.forgetAllowed();
                resume(actor, 0);
            }
            compareRooms(actor);
        } while (!actor.present);
    }

    // Audiences.

    private Choice anyAudience(Actor actor) {
        String room = pick(ROOMS);
        String other = pick(ROOMS);
        String user = actor.client.user;
        String id = actor.client.id;
        Choice everyone = new Choice("everyone", all -> all, any -> true);
        return switch (random.nextInt(12)) {
            case 0 -> everyone;
            case 1 -> everyone.except(room, all -> all.except(room), in(room));
            case 2 -> room().except(room, all -> all.except(room), in(room));
            case 3 -> room().except(actor.name, all -> all.except(id), client(actor).names);
            case 4 -> room().except(user, all -> all.exceptUser(user), user(actor).names);
            case 5, 6 -> new Choice(room + " and " + other, all -> all.to(room, other), in(room).or(in(other)));
            case 7 -> client(actor);
            case 8 -> user(actor);
            default -> room();
        };
    }

    private Choice someClients(Actor actor) {
        return switch (random.nextInt(3)) {
            case 0 -> client(actor);
            case 1 -> user(actor);
            default -> room();
        };
    }

    private Choice room() {
        String room = pick(ROOMS);
        return new Choice(room, all -> all.to(room), in(room));
    }

    private static Choice client(Actor actor) {
        String id = actor.client.id;
        return new Choice(actor.name, all -> all.toClient(id), actor::equals);
    }

    private static Choice user(Actor actor) {
        String user = actor.client.user;
        return new Choice(user, all -> all.toUser(user), other -> other.client.user.equals(user));
    }

    private static Predicate<Actor> in(String room) {
        return actor -> actor.session.rooms.contains(room);
    }

    private Audience audience(String name, Choice choice) {
        Namespace namespace = pick(rig.nodes).namespace(name);
        return choice.narrow.apply(namespace);
    }

    private List<Actor> named(String namespace, Choice choice) {
        return actors.stream()
                .filter(actor -> actor.client.namespace.equals(namespace) && !actor.session.ended)
                .filter(choice.names)
                .toList();
    }

    private List<Actor> reached(String namespace, Choice choice) {
        return named(namespace, choice).stream()
                .filter(choice.leavesOut.negate())
                .toList();
    }

    // Book-keeping.

    private SessionModel.Mark write(int bytes) {
        SessionModel.Mark mark = new SessionModel.Mark(++lastNumber, writtenBytes, millis);
        writtenBytes += bytes + ENTRY_BYTES;
        return mark;
    }

    private boolean mayHaveLost(Actor actor) {
        SessionModel.Mark now = new SessionModel.Mark(lastNumber, writtenBytes, millis);
        return actor.session.mayHaveLost(now, historyBytes, WINDOW.toMillis());
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private void note(String step) {
        steps.add(step);
    }

    private String lastSteps() {
        List<String> last = steps.subList(Math.max(0, steps.size() - STEPS_SHOWN), steps.size());
        return "With -Dpatchbay.seed=" + seed + " the last steps were:\n  " + String.join("\n  ", last);
    }
}
