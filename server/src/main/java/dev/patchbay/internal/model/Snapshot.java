package dev.patchbay.internal.model;

import dev.patchbay.ClientInfo;
import dev.patchbay.User;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A client as it was at one moment.
 *
 * @param arrival puts clients in the order they connected
 * @param attributes each is the stored object, or {@link Json} if it came from another node
 */
public record Snapshot(String id, User user, Set<String> rooms, Map<String, Object> attributes, long arrival) {
    /** The attribute that holds what a client shows of itself in presence, as {@link Json}. */
    public static final String PRESENCE = "patchbay:presence";

    /** The snapshot that a listed client is a view of. */
    public static Snapshot behind(ClientInfo listed) {
        return ((View) listed).snapshot;
    }

    public ClientInfo view(Values values) {
        return new View(this, values);
    }

    private record View(Snapshot snapshot, Values values) implements ClientInfo {
        @Override
        public String id() {
            return snapshot.id;
        }

        @Override
        public User user() {
            return snapshot.user;
        }

        @Override
        public Set<String> rooms() {
            return snapshot.rooms;
        }

        @Override
        public <T> @Nullable T get(String attribute, Class<T> type) {
            return values.attribute(snapshot.attributes.get(attribute), type);
        }

        @Override
        public String toString() {
            return "client " + snapshot.id;
        }
    }
}
