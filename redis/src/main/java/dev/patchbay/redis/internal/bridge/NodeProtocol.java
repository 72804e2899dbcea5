package dev.patchbay.redis.internal.bridge;

import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The adapter's channels and shapes. */
record NodeProtocol(String key) {
    /** What a Patchbay node's uid begins with. Such nodes hear from each other through their own broker. */
    static final String OWN_UID = "patchbay-";

    static final int SOCKETS = 0;
    static final int ALL_ROOMS = 1;
    static final int JOIN = 2;
    static final int LEAVE = 3;
    static final int DISCONNECT = 4;
    static final int FETCH = 5;
    static final int SERVER_EMIT = 6;
    static final int ASK = 7;
    static final int CLIENT_COUNT = 8;
    static final int ANSWER = 9;

    private static final int EVENT_PACKET = 2;

    String broadcasts(String namespace) {
        return key + "#" + namespace + "#";
    }

    String requests(String namespace) {
        return key + "-request#" + namespace + "#";
    }

    String responses(String namespace) {
        return key + "-response#" + namespace + "#";
    }

    /** Node's rooms for these keys. It knows no users. */
    static List<String> rooms(List<String> keys) {
        return keys.stream()
                .filter(key -> !Target.isUser(key))
                .map(Target::clientIdOf)
                .toList();
    }

    /** False if Node would take the target's empty list of rooms for everyone. */
    static boolean concernsNode(Target target) {
        return target.everyone()
                || (!target.isForNodes() && !rooms(target.keys()).isEmpty());
    }

    static Json options(Target target, Json flags) {
        return Json.object()
                .put("rooms", strings(rooms(target.keys())))
                .put("except", strings(rooms(target.excluded())))
                .put("flags", flags)
                .build();
    }

    static Target toTarget(Json options) {
        List<String> rooms = names(options.field("rooms"));
        // A name that no room here can have chooses nobody, and must not pass for one of the hub's own keys.
        List<String> usable = rooms.stream().filter(NodeProtocol::isRoom).toList();
        return new Target(
                rooms.isEmpty(),
                usable,
                names(options.field("except")).stream()
                        .filter(NodeProtocol::isRoom)
                        .toList());
    }

    static Json packet(String namespace, Event event) {
        Json data = Json.array(Stream.concat(Stream.of(Json.of(event.name())), event.arguments().stream())
                .toList());
        return Json.object()
                .put("type", EVENT_PACKET)
                .put("data", data)
                .put("nsp", namespace)
                .build();
    }

    static Event toEvent(Json packet, Json options, LimitSettings limits) {
        List<Json> data = required(packet, "data").elements();
        Json flags = Objects.requireNonNullElse(options.field("flags"), Json.EMPTY_OBJECT);
        boolean droppable = String.valueOf(flags.field("volatile")).equals("true");
        return new Event(limits.checkName("an event", name(data.get(0))), data.subList(1, data.size()), droppable);
    }

    static Json strings(Collection<String> texts) {
        return Json.array(texts.stream().map(Json::of).toList());
    }

    static List<String> names(@Nullable Json array) {
        return array == null || !array.is(Json.Kind.ARRAY)
                ? List.of()
                : array.elements().stream().map(NodeProtocol::name).toList();
    }

    /** Rooms and events may be numbers on Node. */
    static String name(Json value) {
        return value.is(Json.Kind.STRING) ? value.string() : value.toString();
    }

    static Json required(Json message, String field) {
        Json value = message.field(field);
        if (value == null) {
            throw new IllegalArgumentException("it has no '" + field + "'");
        }
        return value;
    }

    static int number(Json message, String field) {
        return (int) Double.parseDouble(required(message, field).toString());
    }

    private static boolean isRoom(String name) {
        return !name.isEmpty() && name.charAt(0) >= ' ';
    }
}
