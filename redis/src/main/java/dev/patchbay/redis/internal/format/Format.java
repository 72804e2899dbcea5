package dev.patchbay.redis.internal.format;

import static dev.patchbay.redis.internal.format.Packing.bytes;
import static dev.patchbay.redis.internal.format.Packing.flag;
import static dev.patchbay.redis.internal.format.Packing.list;
import static dev.patchbay.redis.internal.format.Packing.number;
import static dev.patchbay.redis.internal.format.Packing.text;
import static dev.patchbay.redis.internal.format.Packing.texts;

import dev.patchbay.internal.broker.Delivery;
import dev.patchbay.internal.broker.History;
import dev.patchbay.internal.broker.StoredSession;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.PlainUser;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.model.Values;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonParts;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.msgpack.value.Value;

/**
 * The model's values as they are kept in Redis and passed between nodes. Each is an array. A reader ignores elements
 * that it does not know, so a later version may add some at the end without a new {@link #VERSION}.
 */
public final class Format {
    public static final int VERSION = 1;

    private Format() {}

    /** A key as Redis routes by it. A namespace's name holds no control character. */
    public static String route(String namespace, String key) {
        return namespace + '\0' + key;
    }

    public static String namespaceOf(String route) {
        return route.substring(0, route.indexOf('\0'));
    }

    public static String keyOf(String route) {
        return route.substring(route.indexOf('\0') + 1);
    }

    public static List<String> routes(String namespace, List<String> keys) {
        return keys.stream().map(key -> route(namespace, key)).toList();
    }

    public static List<Object> json(Json value) {
        JsonParts parts = JsonParts.of(value);
        return List.of(parts.text(), parts.binaries().keySet(), parts.binaries().values());
    }

    public static Json toJson(List<Value> fields) {
        NavigableMap<Integer, byte[]> binaries = new TreeMap<>();
        List<Value> starts = list(fields.get(1));
        for (int i = 0; i < starts.size(); i++) {
            binaries.put((int) number(starts.get(i)), bytes(list(fields.get(2)).get(i)));
        }
        return new JsonParts(bytes(fields.get(0)), binaries).toJson();
    }

    public static List<Object> target(Target target) {
        return List.of(target.everyone(), target.keys(), target.excluded());
    }

    public static Target toTarget(Value value) {
        List<Value> fields = list(value);
        return new Target(flag(fields.get(0)), texts(fields.get(1)), texts(fields.get(2)));
    }

    public static List<Object> action(Action action) {
        if (action instanceof Action.Emit emit) {
            Event event = emit.event();
            Json note = emit.note();
            return note == null
                    ? List.of("emit", event.name(), jsons(event.arguments()), event.isDroppable())
                    : List.of("emit", event.name(), jsons(event.arguments()), event.isDroppable(), json(note));
        } else if (action instanceof Action.Join join) {
            return List.of("join", join.room());
        } else if (action instanceof Action.Leave leave) {
            return List.of("leave", leave.room(), leave.asked());
        }
        return List.of(action instanceof Action.Replace ? "replace" : "disconnect");
    }

    public static Action toAction(Value value) {
        List<Value> fields = list(value);
        return switch (text(fields.get(0))) {
            case "emit" ->
                new Action.Emit(
                        new Event(text(fields.get(1)), toJsons(fields.get(2)), flag(fields.get(3))),
                        fields.size() > 4 ? toJson(list(fields.get(4))) : null);
            case "join" -> new Action.Join(text(fields.get(1)));
            case "leave" -> new Action.Leave(text(fields.get(1)), fields.size() > 2 && flag(fields.get(2)));
            case "replace" -> new Action.Replace();
            case "disconnect" -> new Action.Disconnect();
            default -> throw new IllegalStateException("a node of a later version sent an unknown action");
        };
    }

    /** The message for an action, which is also what a history keeps. */
    public static byte[] order(Scope scope, Target target, Action action) {
        return Packing.pack("action", scope.namespace(), scope.journal() != null, target(target), action(action));
    }

    public static History.Entry toEntry(long offset, List<Value> order) {
        return new History.Entry(offset, toTarget(order.get(3)), toAction(order.get(4)));
    }

    public static List<Object> snapshot(Snapshot client, Values values) {
        return List.of(
                client.id(),
                json(PlainUser.toJson(client.user()).build()),
                client.rooms(),
                attributes(client.attributes(), values),
                client.arrival());
    }

    public static Snapshot toSnapshot(Value value) {
        List<Value> fields = list(value);
        return new Snapshot(
                text(fields.get(0)),
                PlainUser.fromJson(toJson(list(fields.get(1)))),
                Collections.unmodifiableSet(new LinkedHashSet<>(texts(fields.get(2)))),
                toAttributes(fields.get(3)),
                number(fields.get(4)));
    }

    public static List<Object> answer(Delivery.Answer answer) {
        List<Json> values = answer.values();
        return List.of(answer.clientId(), values == null ? false : jsons(values));
    }

    public static Delivery.Answer toAnswer(Value value) {
        List<Value> fields = list(value);
        return new Delivery.Answer(text(fields.get(0)), fields.get(1).isArrayValue() ? toJsons(fields.get(1)) : null);
    }

    /** Without its key and its owner, which stand beside it. */
    public static byte[] session(StoredSession session, Values values) {
        return Packing.pack(
                session.namespace(),
                session.clientId(),
                session.userId(),
                session.arrival(),
                attributes(session.attributes(), values),
                session.checkpoints().stream()
                        .map(point -> List.of(point.lastSent(), point.through(), point.rooms()))
                        .toList());
    }

    public static StoredSession toSession(String key, byte[] stored) {
        List<Value> fields = Packing.unpack(stored);
        List<StoredSession.Checkpoint> checkpoints = list(fields.get(5)).stream()
                .map(Packing::list)
                .map(point ->
                        new StoredSession.Checkpoint(number(point.get(0)), number(point.get(1)), texts(point.get(2))))
                .toList();
        return new StoredSession(
                key,
                "",
                text(fields.get(0)),
                text(fields.get(1)),
                text(fields.get(2)),
                number(fields.get(3)),
                toAttributes(fields.get(4)),
                checkpoints);
    }

    private static List<List<Object>> jsons(List<Json> values) {
        return values.stream().map(Format::json).toList();
    }

    private static List<Json> toJsons(Value value) {
        return list(value).stream().map(json -> toJson(list(json))).toList();
    }

    private static List<Object> attributes(Map<String, Object> attributes, Values values) {
        return json(values.attributesAsJson(attributes));
    }

    private static Map<String, Object> toAttributes(Value value) {
        return Map.copyOf(toJson(list(value)).fields());
    }
}
