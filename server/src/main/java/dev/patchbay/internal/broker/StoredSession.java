package dev.patchbay.internal.broker;

import dev.patchbay.internal.model.Target;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What outlives a resumable client's connection. Immutable.
 *
 * @param key the secret that the client resumes by
 * @param owner names the one connection that may save the session, which changes at each resume. Opaque to a broker
 * @param attributes each is the stored object, or {@link Json} if it came from another node
 * @param checkpoints oldest first
 */
public record StoredSession(
        String key,
        String owner,
        String namespace,
        String clientId,
        String userId,
        long arrival,
        Map<String, Object> attributes,
        List<Checkpoint> checkpoints) {
    /**
     * A point from which the history can be replayed. A client in quiet rooms has an old offset, and this proves that
     * it missed nothing since: up to {@code through}, the last event for it was {@code lastSent}.
     *
     * @param rooms the client's rooms at {@code through}
     */
    public record Checkpoint(long lastSent, long through, List<String> rooms) {}

    /** This session, with no checkpoint before the offset at which it began. */
    public StoredSession startingAt(long start) {
        List<Checkpoint> placed = checkpoints.stream()
                .map(point -> new Checkpoint(point.lastSent, Math.max(point.through, start), point.rooms))
                .toList();
        return with(owner, placed);
    }

    /** The last checkpoint, which a claim replays from. */
    public Checkpoint latest() {
        return checkpoints.get(checkpoints.size() - 1);
    }

    /** The keys under which the client is chosen at its last checkpoint. */
    public List<String> keys() {
        return Stream.concat(Target.ownKeys(clientId, userId).stream(), latest().rooms.stream())
                .toList();
    }

    public StoredSession with(String newOwner, List<Checkpoint> newCheckpoints) {
        return new StoredSession(key, newOwner, namespace, clientId, userId, arrival, attributes, newCheckpoints);
    }

    public StoredSession withAttributes(Map<String, Object> latest) {
        return new StoredSession(key, owner, namespace, clientId, userId, arrival, latest, checkpoints);
    }
}
