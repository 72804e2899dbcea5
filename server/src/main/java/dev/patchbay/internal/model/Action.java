package dev.patchbay.internal.model;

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

    record Emit(Event event) implements Action {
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

    record Leave(String room) implements Action {}

    record Disconnect() implements Action {}

    /** Ends a client whose session another connection has resumed. */
    record Replace() implements Action {
        @Override
        public boolean isKept() {
            return false;
        }
    }
}
