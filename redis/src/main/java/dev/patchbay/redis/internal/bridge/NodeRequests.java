package dev.patchbay.redis.internal.bridge;

import static dev.patchbay.redis.internal.bridge.NodeProtocol.required;

import dev.patchbay.internal.broker.LocalNode;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/** Does what a Node server asks of its peers, for this node's clients. Thread-safe. */
final class NodeRequests {
    /** For a question that comes without a time-out. */
    private static final Duration ANSWER_TIME = Duration.ofSeconds(60);

    private final NodeProtocol protocol;
    private final LocalNode node;
    private final NodePublisher publisher;

    NodeRequests(NodeProtocol protocol, LocalNode node, NodePublisher publisher) {
        this.protocol = protocol;
        this.node = node;
        this.publisher = publisher;
    }

    void handle(String namespace, Json request, String ownUid) {
        String uid = Objects.requireNonNullElse(request.stringField("uid"), "");
        int type = NodeProtocol.number(request, "type");
        Scope scope = new Scope(namespace, null);
        if (uid.equals(ownUid)) {
            return;
        }
        if (uid.startsWith(NodeProtocol.OWN_UID)) {
            // That node has this one's clients from its own broker, but counts it among the subscribers.
            if (type == NodeProtocol.FETCH || type == NodeProtocol.ASK) {
                respond(
                        namespace,
                        request,
                        Json.object()
                                .put("type", NodeProtocol.CLIENT_COUNT)
                                .put("clientCount", 0)
                                .put("sockets", Json.array(List.of())));
            }
            return;
        }
        switch (type) {
            case NodeProtocol.SOCKETS ->
                listSockets(scope, request, NodeProtocol.toTarget(request), client -> Json.of(client.id()));
            case NodeProtocol.ALL_ROOMS -> listRooms(scope, request);
            case NodeProtocol.JOIN ->
                change(
                        scope,
                        request,
                        rooms(request).stream().<Action>map(Action.Join::new).toList());
            case NodeProtocol.LEAVE ->
                change(
                        scope,
                        request,
                        rooms(request).stream().<Action>map(Action.Leave::new).toList());
            case NodeProtocol.DISCONNECT -> change(scope, request, List.of(new Action.Disconnect()));
            case NodeProtocol.FETCH ->
                listSockets(scope, request, NodeProtocol.toTarget(required(request, "opts")), this::socket);
            // Patchbay has no server-side events, but the sender waits for every peer.
            case NodeProtocol.SERVER_EMIT ->
                respond(namespace, request, Json.object().put("type", NodeProtocol.SERVER_EMIT));
            case NodeProtocol.ASK -> ask(scope, request);
            default -> throw new IllegalArgumentException("its request type " + type + " is unknown");
        }
    }

    private void listSockets(Scope scope, Json request, Target target, Function<Snapshot, Json> describe) {
        node.list(scope, target).thenAccept(clients -> {
            Json sockets = Json.array(clients.stream().map(describe).toList());
            respond(scope.namespace(), request, Json.object().put("sockets", sockets));
        });
    }

    private void listRooms(Scope scope, Json request) {
        node.list(scope, Target.EVERYONE).thenAccept(clients -> {
            List<String> rooms =
                    clients.stream().flatMap(NodeRequests::roomsOf).distinct().toList();
            respond(scope.namespace(), request, Json.object().put("rooms", NodeProtocol.strings(rooms)));
        });
    }

    /** An older form of these requests names one socket, and wants an answer from the node that has it. */
    private void change(Scope scope, Json request, List<Action> actions) {
        String id = request.stringField("sid");
        Target target = id == null ? NodeProtocol.toTarget(required(request, "opts")) : Target.of(Target.clientKey(id));
        if (id != null) {
            node.list(scope, target)
                    .thenAccept(found -> found.forEach(client -> respond(scope.namespace(), request, Json.object())));
        }
        node.applyToSame(scope.namespace(), target, actions);
    }

    private void ask(Scope scope, Json request) {
        Json options = required(request, "opts");
        Json flags = Objects.requireNonNullElse(options.field("flags"), Json.EMPTY_OBJECT);
        Json given = Objects.requireNonNullElse(flags.field("timeout"), Json.NULL);
        Duration timeout =
                given.is(Json.Kind.NUMBER) ? Duration.ofMillis(NodeProtocol.number(flags, "timeout")) : ANSWER_TIME;
        Event event = NodeProtocol.toEvent(required(request, "packet"), options, node.limits());
        node.askEach(scope, NodeProtocol.toTarget(options), event, timeout).thenAccept(answers -> {
            // The count goes first, and each answer as it comes, so that Node has the quick ones when it times out.
            respond(
                    scope.namespace(),
                    request,
                    Json.object().put("type", NodeProtocol.CLIENT_COUNT).put("clientCount", answers.size()));
            answers.forEach(pending -> pending.thenAccept(answer -> {
                List<Json> values = answer.values();
                if (values != null) {
                    respond(
                            scope.namespace(),
                            request,
                            Json.object()
                                    .put("type", NodeProtocol.ANSWER)
                                    .put("packet", values.isEmpty() ? Json.NULL : values.get(0)));
                }
            }));
        });
    }

    private List<String> rooms(Json request) {
        Json one = request.field("room");
        List<String> rooms = one == null ? NodeProtocol.names(request.field("rooms")) : List.of(NodeProtocol.name(one));
        rooms.forEach(room -> node.limits().checkName("a room", room));
        return rooms;
    }

    /** Node gets no headers and no credentials. */
    private Json socket(Snapshot client) {
        Json handshake = Json.object()
                .put("headers", Json.EMPTY_OBJECT)
                .put("query", Json.EMPTY_OBJECT)
                .put("auth", Json.EMPTY_OBJECT)
                .put("issued", client.arrival() / 1000)
                .build();
        return Json.object()
                .put("id", client.id())
                .put("handshake", handshake)
                .put("rooms", NodeProtocol.strings(roomsOf(client).toList()))
                .put("data", node.values().attributesAsJson(client.attributes()))
                .build();
    }

    private static Stream<String> roomsOf(Snapshot client) {
        return Stream.concat(Stream.of(client.id()), client.rooms().stream());
    }

    /** On the shared channel, which every adapter listens to whatever its options. */
    private void respond(String namespace, Json request, JsonBuilder fields) {
        Json id = request.field("requestId");
        if (id != null) {
            Json response = fields.put("requestId", id).build();
            publisher.publish(
                    protocol.responses(namespace),
                    response.hasBinary() ? NodeValues.pack(response) : NodeValues.text(response));
        }
    }
}
