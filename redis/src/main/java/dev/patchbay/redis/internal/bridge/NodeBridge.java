package dev.patchbay.redis.internal.bridge;

import dev.patchbay.internal.broker.Delivery;
import dev.patchbay.internal.broker.LocalNode;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Ids;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import dev.patchbay.redis.internal.connection.Connector;
import dev.patchbay.redis.internal.connection.RedisSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes this node a peer of Node's Socket.IO servers. Thread-safe.
 *
 * <p>Each Patchbay node applies what Node sends to its own clients only, and only the node where an action begins sends
 * it to Node. So every event arrives once, however many nodes of each kind there are.
 */
public final class NodeBridge {
    private static final Logger LOG = LoggerFactory.getLogger(NodeBridge.class);

    private final String uid = NodeProtocol.OWN_UID + Ids.next();
    private final NodeProtocol protocol;
    private final LocalNode node;
    private final NodePublisher publisher;
    private final NodeSubscriber subscriber;
    private final NodeRequests requests;
    private final NodeSurveys surveys;

    public NodeBridge(String key, RedisSettings settings, Connector connector, LocalNode node) {
        if (connector.isCluster()) {
            throw new IllegalStateException(
                    "the bridge to Node cannot count its peers on a Redis Cluster: use a single Redis");
        }
        this.protocol = new NodeProtocol(key);
        this.node = node;
        this.publisher = new NodePublisher(settings, connector);
        this.subscriber = new NodeSubscriber(settings, connector, protocol, uid, node, this::receive);
        this.requests = new NodeRequests(protocol, node, publisher);
        this.surveys = new NodeSurveys(protocol, uid, publisher);
    }

    /** Returns once the namespaces that are declared by name are listened to. */
    public void start() {
        publisher.start("patchbay-bridge-publisher");
        subscriber.start("patchbay-bridge-subscriber");
        node.fixedNamespaces().stream().map(subscriber::listen).toList().forEach(CompletableFuture::join);
    }

    public CompletableFuture<Void> listen(String namespace) {
        return subscriber.listen(namespace);
    }

    public void unlisten(String namespace) {
        subscriber.unlisten(namespace);
    }

    public CompletableFuture<Void> publish(String namespace, Target target, Action action) {
        if (!NodeProtocol.concernsNode(target)) {
            return CompletableFuture.completedFuture(null);
        }
        if (action instanceof Action.Emit emit) {
            Json flags = Json.object()
                    .put("volatile", emit.event().isDroppable() ? Json.TRUE : null)
                    .build();
            Json message = Json.array(List.of(
                    Json.of(uid), NodeProtocol.packet(namespace, emit.event()), NodeProtocol.options(target, flags)));
            List<String> rooms = NodeProtocol.rooms(target.keys());
            String channel = protocol.broadcasts(namespace) + (rooms.size() == 1 ? rooms.get(0) + "#" : "");
            return publisher.publish(channel, NodeValues.pack(message)).thenAccept(receivers -> {});
        }
        JsonBuilder request =
                Json.object().put("uid", uid).put("opts", NodeProtocol.options(target, Json.EMPTY_OBJECT));
        if (action instanceof Action.Join join) {
            request.put("type", NodeProtocol.JOIN).put("rooms", NodeProtocol.strings(List.of(join.room())));
        } else if (action instanceof Action.Leave leave) {
            request.put("type", NodeProtocol.LEAVE).put("rooms", NodeProtocol.strings(List.of(leave.room())));
        } else {
            request.put("type", NodeProtocol.DISCONNECT).put("close", false);
        }
        return publisher
                .publish(protocol.requests(namespace), NodeValues.text(request.build()))
                .thenAccept(receivers -> {});
    }

    public CompletableFuture<Delivery.Gathered<Snapshot>> list(String namespace, Target target) {
        return whileListening(namespace, target, () -> surveys.list(namespace, target));
    }

    public CompletableFuture<Delivery.Gathered<Delivery.Answer>> ask(
            String namespace, Target target, Event event, Duration timeout) {
        return whileListening(namespace, target, () -> surveys.ask(namespace, target, event, timeout));
    }

    public void close() {
        subscriber.stop();
        publisher.close();
    }

    private <T> CompletableFuture<Delivery.Gathered<T>> whileListening(
            String namespace, Target target, Supplier<CompletableFuture<Delivery.Gathered<T>>> survey) {
        if (!NodeProtocol.concernsNode(target)) {
            return CompletableFuture.completedFuture(new Delivery.Gathered<>(List.of(), false));
        }
        return listen(namespace)
                .thenCompose(ready -> survey.get())
                .whenComplete((result, failure) -> unlisten(namespace));
    }

    private void receive(String namespace, NodeSubscriber.Channel channel, byte[] bytes) {
        try {
            Json message = NodeValues.decode(bytes);
            switch (channel) {
                case BROADCASTS -> onBroadcast(namespace, message.elements());
                case REQUESTS -> requests.handle(namespace, message, uid);
                case RESPONSES -> surveys.onResponse(message);
            }
        } catch (IOException | RuntimeException unreadable) {
            LOG.warn(
                    "A message from a Node server was dropped. Does it use a parser of its own? {}",
                    unreadable.toString());
        }
    }

    private void onBroadcast(String namespace, List<Json> message) {
        Json packet = message.get(1);
        boolean own = message.get(0).string().startsWith(NodeProtocol.OWN_UID);
        if (!own && namespace.equals(Objects.requireNonNullElse(packet.stringField("nsp"), "/"))) {
            Event event = NodeProtocol.toEvent(packet, message.get(2), node.limits());
            node.apply(namespace, NodeProtocol.toTarget(message.get(2)), new Action.Emit(event));
        }
    }
}
