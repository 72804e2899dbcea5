package dev.patchbay.internal.hub;

/** What can be done to clients. */
public sealed interface Action {
    /** The bytes that the action holds while it waits. */
    default int size() {
        return 0;
    }

    record Emit(Event event) implements Action {
        @Override
        public int size() {
            return event.size();
        }
    }

    record Join(String room) implements Action {}

    record Leave(String room) implements Action {}

    record Disconnect() implements Action {}
}
