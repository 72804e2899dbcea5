package dev.patchbay.internal.config;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Call;
import dev.patchbay.ClientInfo;
import dev.patchbay.Refusal;
import dev.patchbay.RoomChange;
import java.util.List;
import java.util.concurrent.CompletionStage;

/** Tells a room's members who else is there. */
final class Presence {
    private static final String LIST = "presence:list";

    record Attendee(String id, String user) {
        static Attendee of(ClientInfo client) {
            return new Attendee(client.id(), client.user().id());
        }
    }

    record Attendance(String room, List<Attendee> clients) {
        static Attendance of(String room, List<ClientInfo> clients) {
            return new Attendance(room, clients.stream().map(Attendee::of).toList());
        }
    }

    record Movement(String room, Attendee client) {}

    private final NamespaceSettings namespace;
    private final PatternTable<Boolean> rooms = new PatternTable<>();

    Presence(NamespaceSettings namespace) {
        this.namespace = namespace;
    }

    void add(String pattern) {
        if (rooms.all().isEmpty()) {
            namespace.reply(LIST, String.class, this::list).returns(Attendance.class);
        }
        NamePattern added = NamePattern.room(pattern);
        rooms.add("presence for", added, true);
        namespace.onRoomChange(pattern, change -> {
            // Where two patterns match a room, only one announces.
            if (requireNonNull(rooms.find(change.room())).match().pattern() == added) {
                announce(change);
            }
        });
    }

    private CompletionStage<Attendance> list(Call call, String room) {
        if (rooms.find(room) == null || !call.client().rooms().contains(room)) {
            throw new Refusal(403, "only its members can list a room, and only if it has presence");
        }
        return call.to(room).clients().thenApply(roster -> Attendance.of(room, roster.clients()));
    }

    private static void announce(RoomChange change) {
        String room = change.room();
        Attendee client = Attendee.of(change.client());
        String event = change.joined() ? "presence:join" : "presence:leave";
        change.namespace().to(room).except(client.id()).emit(event, new Movement(room, client));
        if (change.joined()) {
            change.namespace().toClient(client.id()).emit(LIST, Attendance.of(room, change.members()));
        }
    }
}
