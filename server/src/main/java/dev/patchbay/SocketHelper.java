package dev.patchbay;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The behaviour of the npm package socket-helper: every client hears, as the event {@code message}, who comes, who goes
 * and what anyone says. Immutable.
 *
 * <pre>{@code
 * app.namespace("/lobby", SocketHelper.create().without(SocketHelper.Message.NEW_CONNECTION)::declare);
 * }</pre>
 */
public final class SocketHelper {
    private static final String EVENT = "message";
    private static final String ROOM = "socket-helper";

    /** The four messages. */
    public enum Message {
        /** To a client that has connected. */
        CONNECTION,
        /** To the others, when a client has connected. */
        NEW_CONNECTION,
        /** To everybody, when a client has sent {@code {type, payload}}. */
        MESSAGE,
        /** To the others, when a client has gone. */
        DISCONNECTION
    }

    /** Learns of a connection or a disconnection, with the ids of the clients there are now. */
    @FunctionalInterface
    public interface Hook {
        void run(ClientInfo client, List<String> clients) throws Exception;
    }

    private final Set<Message> silenced;
    private final Hook onConnection;
    private final Hook onDisconnection;

    private SocketHelper(Set<Message> silenced, Hook onConnection, Hook onDisconnection) {
        this.silenced = silenced;
        this.onConnection = onConnection;
        this.onDisconnection = onDisconnection;
    }

    /** The helper with all four messages and no hooks. */
    public static SocketHelper create() {
        return new SocketHelper(Set.of(), (client, clients) -> {}, (client, clients) -> {});
    }

    /** Overrides a message: it is not sent. Without {@code MESSAGE}, the event is free for a handler of your own. */
    public SocketHelper without(Message message) {
        Set<Message> more = EnumSet.of(message);
        more.addAll(silenced);
        return new SocketHelper(more, onConnection, onDisconnection);
    }

    /** Sets the hook that runs after the messages for a connection. */
    public SocketHelper onConnection(Hook hook) {
        return new SocketHelper(silenced, hook, onDisconnection);
    }

    /** Sets the hook that runs after the message for a disconnection. */
    public SocketHelper onDisconnection(Hook hook) {
        return new SocketHelper(silenced, onConnection, hook);
    }

    /** Gives a namespace this behaviour. */
    public void declare(NamespaceConfig namespace) {
        namespace.beforeConnect(client -> client.join(ROOM));
        namespace.onRoomChange(ROOM, this::announce);
        if (!silenced.contains(Message.MESSAGE)) {
            namespace.on(EVENT, Object.class, this::relay);
        }
    }

    private void announce(RoomChange change) throws Exception {
        String id = change.client().id();
        List<String> clients = idsOf(change.members());
        Audience room = change.namespace().to(ROOM);
        if (change.joined()) {
            send(change.namespace().toClient(id), Message.CONNECTION, payload(id, clients));
            send(room.except(id), Message.NEW_CONNECTION, payload(id, clients));
            onConnection.run(change.client(), clients);
        } else {
            send(room, Message.DISCONNECTION, payload(id, clients));
            onDisconnection.run(change.client(), clients);
        }
    }

    private void relay(Call call, @Nullable Object message) {
        Audience room = call.to(ROOM);
        Map<String, @Nullable Object> payload =
                payload(call.client().id(), idsOf(room.clients().join().clients()));
        if (message instanceof Map<?, ?> fields) {
            if (fields.containsKey("type")) {
                payload.put("event", fields.get("type"));
            }
            if (fields.containsKey("payload")) {
                payload.put("data", fields.get("payload"));
            }
        }
        send(room, Message.MESSAGE, payload);
    }

    private void send(Audience audience, Message type, Map<String, @Nullable Object> payload) {
        if (!silenced.contains(type)) {
            Map<String, Object> message = new LinkedHashMap<>();
            message.put("type", type.name());
            message.put("payload", payload);
            audience.emit(EVENT, message);
        }
    }

    private static Map<String, @Nullable Object> payload(String clientId, List<String> clients) {
        Map<String, @Nullable Object> payload = new LinkedHashMap<>();
        payload.put("clientID", clientId);
        payload.put("clients", clients);
        return payload;
    }

    private static List<String> idsOf(List<ClientInfo> clients) {
        return clients.stream().map(ClientInfo::id).toList();
    }
}
