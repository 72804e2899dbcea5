package dev.patchbay.internal.admission;

import dev.patchbay.internal.loop.Loop;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The clients that are in no room and that a ban must still find: those that wait for the broker to let them in, and
 * those that have gone and left work behind. That work bounds their number. Owned by one loop.
 */
public final class Outsiders {
    private static final int SWEEP_MILLIS = 1_000;

    private final Loop loop;
    private final Map<String, Set<Bannable>> byUser = new HashMap<>();
    private boolean sweepIsSet;

    Outsiders(Loop loop) {
        this.loop = loop;
    }

    /** Keeps a client for as long as it is busy. */
    public void keep(Bannable client) {
        if (!client.userId().isEmpty() && client.isBusy()) {
            byUser.computeIfAbsent(client.userId(), any -> new HashSet<>()).add(client);
            sweepLater();
        }
    }

    public void forget(Bannable client) {
        Set<Bannable> clients = byUser.get(client.userId());
        if (clients != null && clients.remove(client) && clients.isEmpty()) {
            byUser.remove(client.userId());
        }
    }

    List<Bannable> of(String userId) {
        return List.copyOf(byUser.getOrDefault(userId, Set.of()));
    }

    List<String> users() {
        return List.copyOf(byUser.keySet());
    }

    /** A sweep costs a call nothing, as being told of each one's end would. */
    private void sweepLater() {
        if (!sweepIsSet && !byUser.isEmpty()) {
            sweepIsSet = true;
            loop.after(SWEEP_MILLIS, this::sweep);
        }
    }

    private void sweep() {
        sweepIsSet = false;
        byUser.values().forEach(clients -> clients.removeIf(client -> !client.isBusy()));
        byUser.values().removeIf(Set::isEmpty);
        sweepLater();
    }
}
