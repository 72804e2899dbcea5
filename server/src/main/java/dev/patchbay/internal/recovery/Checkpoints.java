package dev.patchbay.internal.recovery;

import dev.patchbay.internal.broker.StoredSession;
import java.util.ArrayList;
import java.util.List;

/** A session's checkpoints, oldest first. Owned by the connection's loop. */
final class Checkpoints {
    /** A client is at most a heartbeat behind what was sent to it, which so many regular ones cover with room to spare. */
    private static final int MAX_REGULAR = 8;

    /** These are counted apart, or a rush of joins would push out those that a client which is behind needs. */
    private static final int MAX_AFTER_CHANGES = 4;

    private record Kept(StoredSession.Checkpoint point, boolean regular) {}

    private final List<Kept> kept = new ArrayList<>(2);

    Checkpoints(List<StoredSession.Checkpoint> stored) {
        stored.forEach(point -> add(point, true));
    }

    /** Those that hold for a client whose last event had this offset. */
    static List<StoredSession.Checkpoint> reachedBy(long received, List<StoredSession.Checkpoint> points) {
        return points.stream().filter(point -> point.lastSent() <= received).toList();
    }

    /** It takes the place of the last if the client has been sent nothing in between. */
    void add(StoredSession.Checkpoint next, boolean regular) {
        boolean replaces = !kept.isEmpty() && kept.get(kept.size() - 1).point.lastSent() == next.lastSent();
        boolean wasRegular = replaces && kept.remove(kept.size() - 1).regular;
        Kept added = new Kept(next, regular || wasRegular);
        kept.add(added);
        List<Kept> alike =
                kept.stream().filter(other -> other.regular == added.regular).toList();
        if (alike.size() > (added.regular ? MAX_REGULAR : MAX_AFTER_CHANGES)) {
            kept.remove(alike.get(0));
        }
    }

    List<StoredSession.Checkpoint> toList() {
        return kept.stream().map(Kept::point).toList();
    }
}
