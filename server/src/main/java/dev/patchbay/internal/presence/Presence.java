package dev.patchbay.internal.presence;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Call;
import dev.patchbay.ClientInfo;
import dev.patchbay.Refusal;
import dev.patchbay.RoomChange;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.config.support.PatternTable;
import java.util.List;
import java.util.concurrent.CompletionStage;

/** Tells a room's members who else is there. */
public final class Presence {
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

    private final PatternTable<Boolean> rooms;

    private Presence(PatternTable<Boolean> rooms) {
        this.rooms = rooms;
    }

    public static void declare(NamespaceSettings namespace) {
        PatternTable<Boolean> rooms = namespace.presence();
        if (!rooms.all().isEmpty()) {
            namespace.reply(LIST, String.class, new Presence(rooms)::list).returns(Attendance.class);
        }
        for (String pattern : rooms.all().keySet()) {
            namespace.onRoomChange(pattern, change -> {
                // Where two patterns match a room, only one announces.
                if (requireNonNull(rooms.find(change.room()))
                        .match()
                        .pattern()
                        .toString()
                        .equals(pattern)) {
                    announce(change);
                }
            });
        }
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
