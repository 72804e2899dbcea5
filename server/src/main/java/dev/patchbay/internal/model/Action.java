package dev.patchbay.internal.model;

import dev.patchbay.internal.wire.Json;
import org.jspecify.annotations.Nullable;

/** What can be done to clients. */
public sealed interface Action {
    /** The bytes that the action holds while it waits. */
    default int size() {
        return 0;
    }

    /** Whether a history keeps the action for the clients that are away. */
    default boolean isKept() {
        return true;
    }

    /** This action at its place in a history, or if it is not kept, after that offset. */
    default Action at(long offset) {
        return this;
    }

    /** The note is for the features of the nodes that the event reaches. No client sees it. */
    record Emit(Event event, @Nullable Json note) implements Action {
        public Emit(Event event) {
            this(event, null);
        }

        @Override
        public Action at(long offset) {
            return new Emit(event.at(offset, isKept()));
        }

        @Override
        public boolean isKept() {
            return !event.isDroppable();
        }

        @Override
        public int size() {
            return event.size();
        }
    }

    record Join(String room) implements Action {}

    /** {@code asked} is whether the client itself asked to leave. */
    record Leave(String room, boolean asked) implements Action {
        public Leave(String room) {
            this(room, false);
        }
    }

    record Disconnect() implements Action {}

    /** Ends a client whose session another connection has resumed. */
    record Replace() implements Action {
        @Override
        public boolean isKept() {
            return false;
        }
    }
}
