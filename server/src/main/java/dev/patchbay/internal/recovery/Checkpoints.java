package dev.patchbay.internal.recovery;

import dev.patchbay.internal.broker.StoredSession;
import java.util.ArrayList;
import java.util.List;

/** Keeps the list of a session's checkpoints, oldest first. */
final class Checkpoints {
    /** A client is at most a heartbeat behind what was sent to it, which these cover with room to spare. */
    private static final int MAX = 8;

    private Checkpoints() {}

    /** Those that hold for a client whose last event had this offset. */
    static List<StoredSession.Checkpoint> reachedBy(long received, List<StoredSession.Checkpoint> points) {
        return points.stream().filter(point -> point.lastSent() <= received).toList();
    }

    /** Adds one. It takes the place of the last if the client has been sent nothing in between. */
    static List<StoredSession.Checkpoint> with(List<StoredSession.Checkpoint> points, StoredSession.Checkpoint next) {
        List<StoredSession.Checkpoint> more = new ArrayList<>(points);
        if (points.get(points.size() - 1).lastSent() == next.lastSent()) {
            more.remove(more.size() - 1);
        } else if (more.size() == MAX) {
            more.remove(0);
        }
        more.add(next);
        return List.copyOf(more);
    }
}
