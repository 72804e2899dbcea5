package dev.patchbay.internal.hub;

import dev.patchbay.DisconnectReason;
import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Failure;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Passes what happens to every {@link Observer}, of which there are mostly none. Thread-safe. */
final class Observers implements Observer {
    /** Replaced, never changed. */
    private volatile List<Observer> all = List.of();

    synchronized void add(Observer observer) {
        all = Stream.concat(all.stream(), Stream.of(observer)).toList();
    }

    boolean isEmpty() {
        return all.isEmpty();
    }

    @Override
    public void connected(Member member) {
        all.forEach(observer -> observer.connected(member));
    }

    @Override
    public void disconnected(Member member, DisconnectReason reason) {
        all.forEach(observer -> observer.disconnected(member, reason));
    }

    @Override
    public void roomChanged(Member member, String room, boolean joined) {
        all.forEach(observer -> observer.roomChanged(member, room, joined));
    }

    @Override
    public void received(Member member, Invocation invocation) {
        List<Observer> current = all;
        for (int i = 0; i < current.size(); i++) {
            current.get(i).received(member, invocation);
        }
    }

    @Override
    public void answered(Member member, String handler, @Nullable Failure failure, long nanos) {
        all.forEach(observer -> observer.answered(member, handler, failure, nanos));
    }

    @Override
    public void emitted(NamespaceSettings namespace) {
        all.forEach(observer -> observer.emitted(namespace));
    }

    @Override
    public void resumed(Member member, boolean recovered) {
        all.forEach(observer -> observer.resumed(member, recovered));
    }

    @Override
    public boolean wantsDeliveries() {
        List<Observer> current = all;
        for (int i = 0; i < current.size(); i++) {
            if (current.get(i).wantsDeliveries()) {
                return true;
            }
        }
        return false;
    }

    @Override
    public void delivered(Member member, Event event) {
        for (Observer observer : all) {
            if (observer.wantsDeliveries()) {
                observer.delivered(member, event);
            }
        }
    }
}
