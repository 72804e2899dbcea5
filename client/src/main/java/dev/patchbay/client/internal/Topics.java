package dev.patchbay.client.internal;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.internal.link.Link;
import dev.patchbay.client.internal.link.Message;
import dev.patchbay.client.internal.link.Promise;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Counts the subscriptions to each topic, and keeps the server in step. Owned by the loop. */
final class Topics {
    private static final class Membership {
        /** The promise of each open subscription. */
        final Set<Promise<Void>> shares = new LinkedHashSet<>();

        boolean isConfirmed;
    }

    private final Outbox outbox;
    private final Listeners listeners;
    private final Map<String, Membership> wanted = new LinkedHashMap<>();

    /** The topics that the server may hold this client in, which a recovered session would bring back. */
    private final Set<String> asked = new HashSet<>();

    private @Nullable Link link;

    Topics(Outbox outbox, Listeners listeners) {
        this.outbox = outbox;
        this.listeners = listeners;
    }

    Set<String> names() {
        return new LinkedHashSet<>(wanted.keySet());
    }

    void add(String topic, Promise<Void> share) {
        Membership membership = wanted.computeIfAbsent(topic, name -> new Membership());
        membership.shares.add(share);
        if (membership.isConfirmed) {
            share.complete(null);
        } else if (membership.shares.size() == 1) {
            join(topic, membership);
        }
    }

    void remove(String topic, Promise<Void> share) {
        share.cancel(false);
        Membership membership = wanted.get(topic);
        if (membership != null && membership.shares.remove(share) && membership.shares.isEmpty()) {
            wanted.remove(topic);
            leave(topic);
        }
    }

    void linkUp(Link ready, boolean recovered) {
        link = ready;
        if (!recovered) {
            asked.clear();
        }
        List.copyOf(asked).stream().filter(topic -> !wanted.containsKey(topic)).forEach(this::leave);
        new LinkedHashMap<>(wanted).forEach(this::join);
    }

    void linkDown() {
        link = null;
        wanted.values().forEach(membership -> membership.isConfirmed = false);
    }

    /** Nothing will answer those who wait, unless the application connects again. */
    void failWaiting(ClientException cause) {
        wanted.values().forEach(membership -> membership.shares.forEach(share -> share.completeExceptionally(cause)));
    }

    private void join(String topic, Membership membership) {
        if (link == null) {
            return;
        }
        asked.add(topic);
        outbox.sendAhead(link, outbox.message(Message.Kind.SUBSCRIBE, topic, List.of()))
                .whenComplete((agreed, thrown) -> {
                    // Both of these come from the server, so this is the loop. A time-out or a drop changes nothing.
                    if (thrown == null) {
                        membership.isConfirmed = true;
                        membership.shares.forEach(share -> share.complete(null));
                    } else if (thrown instanceof ClientException failure
                            && failure.kind() == ClientException.Kind.REFUSED) {
                        refused(topic, membership, failure);
                    }
                });
    }

    private void refused(String topic, Membership membership, ClientException refusal) {
        if (wanted.remove(topic, membership)) {
            asked.remove(topic);
            membership.shares.forEach(share -> share.completeExceptionally(refusal));
            listeners.error(refusal);
        }
    }

    private void leave(String topic) {
        if (link != null) {
            outbox.sendAhead(link, outbox.message(Message.Kind.UNSUBSCRIBE, topic, List.of()))
                    .whenComplete((left, thrown) -> {
                        if (thrown == null && !wanted.containsKey(topic)) {
                            asked.remove(topic);
                        }
                    });
        }
    }
}
