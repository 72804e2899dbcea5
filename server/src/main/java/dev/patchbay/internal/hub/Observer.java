package dev.patchbay.internal.hub;

import dev.patchbay.DisconnectReason;
import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Failure;
import org.jspecify.annotations.Nullable;

/** Watches the hub, for metrics and the admin UI. Called on the member's loop unless it says otherwise. Never blocks. */
public interface Observer {
    default void connected(Member member) {}

    default void disconnected(Member member, DisconnectReason reason) {}

    default void roomChanged(Member member, String room, boolean joined) {}

    default void received(Member member, Invocation invocation) {}

    /** A call that reached a handler has ended. The handler's name is a declared one, never a client's text. */
    default void answered(Member member, String handler, @Nullable Failure failure, long nanos) {}

    /** The application has emitted an event. Any thread. */
    default void emitted(NamespaceSettings namespace) {}

    /** A client came with a session's key. */
    default void resumed(Member member, boolean recovered) {}

    /** Whether to call {@link #delivered}, which happens once for each recipient. Any thread. */
    default boolean wantsDeliveries() {
        return false;
    }

    default void delivered(Member member, Event event) {}
}
