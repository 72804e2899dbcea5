package dev.patchbay.internal.rooms;

import dev.patchbay.internal.model.Target;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One loop's rooms, for the namespaces that have a client on it. Owned by that loop. */
public final class LoopRooms<R extends Recipient> {
    private final Map<String, RoomIndex<R>> byNamespace = new HashMap<>();

    public @Nullable RoomIndex<R> of(String namespace) {
        return byNamespace.get(namespace);
    }

    /** The chosen clients of one namespace, as a copy. */
    public List<R> select(String namespace, Target target) {
        RoomIndex<R> index = byNamespace.get(namespace);
        return index == null ? List.of() : index.select(target);
    }

    /** A copy. */
    public List<String> namespaces() {
        return List.copyOf(byNamespace.keySet());
    }

    RoomIndex<R> open(String namespace) {
        return byNamespace.computeIfAbsent(namespace, name -> new RoomIndex<>());
    }

    void closeIfEmpty(String namespace) {
        byNamespace.computeIfPresent(namespace, (name, index) -> index.isEmpty() ? null : index);
    }
}
