package dev.patchbay.internal.hub;

import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.namespaces.Definition;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One event on its way to one loop's chosen clients, which tells those that ask which of their topics chose them. */
final class Broadcast implements Consumer<Membership> {
    private final Event event;
    private final Target target;

    /** Those of the target's keys that are topics. Null until a client asks. */
    private @Nullable Set<String> topics;

    Broadcast(Event event, Target target) {
        this.event = event;
        this.target = target;
    }

    @Override
    public void accept(Membership client) {
        client.deliver(client.wantsTopics ? event.via(topicsOf(client)) : event);
    }

    /** Those of a client's rooms that are topics and that a target names, in the order in which it joined them. */
    static List<String> topicsAmong(Collection<String> rooms, Target target, Definition namespace) {
        if (target.keys().size() == 1) {
            String key = target.keys().get(0);
            return rooms.contains(key) && namespace.isTopic(key) ? target.keys() : List.of();
        }
        Set<String> keys = Set.copyOf(target.keys());
        return rooms.stream().filter(keys::contains).filter(namespace::isTopic).toList();
    }

    /** As {@link #topicsAmong}, with the patterns matched once for all the clients. */
    private List<String> topicsOf(Membership client) {
        if (topics == null) {
            topics = target.keys().stream()
                    .filter(client.namespace.definition()::isTopic)
                    .collect(Collectors.toSet());
        }
        if (topics.isEmpty()) {
            return List.of();
        } else if (target.keys().size() == 1) {
            return client.rooms.isIn(target.keys().get(0)) ? target.keys() : List.of();
        }
        return client.rooms.joined().stream().filter(topics::contains).toList();
    }
}
