package dev.patchbay.internal.presence;

import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What has happened to a member of a room. */
record Change(Kind kind, RosterEntry member) {
    enum Kind {
        JOIN("presence:join"),
        UPDATE("presence:update"),
        LEAVE("presence:leave");

        private final String event;

        Kind(String event) {
            this.event = event;
        }

        static @Nullable Kind ofEvent(String event) {
            return Stream.of(values())
                    .filter(kind -> kind.event.equals(event))
                    .findFirst()
                    .orElse(null);
        }
    }

    Event toEvent(String room, boolean droppable) {
        Json movement =
                Json.object().put("room", room).put("client", member.json()).build();
        return new Event(kind.event, List.of(movement), droppable);
    }

    /** A member hears of its own update, but not that it has come or gone. */
    Target audienceIn(String room) {
        Target all = Target.of(room);
        return kind == Kind.UPDATE ? all : all.excluding(List.of(Target.clientKey(member.id())));
    }
}
