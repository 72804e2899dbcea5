package dev.patchbay.testkit;

import dev.patchbay.Arguments;
import org.jspecify.annotations.Nullable;

/** One client. Its events are expected in the order they arrive. Values are compared as JSON. */
public interface TestClient {
    /** The id that the server knows the client by. */
    String id();

    /** Sends an event that wants a reply. */
    TestCall call(String event, @Nullable Object... arguments);

    /** Sends an event that wants none. If it fails, the next event is {@code applicationError}. */
    TestClient emit(String event, @Nullable Object... arguments);

    /** Subscribes to a topic. */
    TestCall subscribe(String topic);

    /** Unsubscribes from a topic. */
    TestCall unsubscribe(String topic);

    /** Expects the next event to be this one, with exactly these arguments. */
    TestClient expectEvent(String event, @Nullable Object... arguments);

    /** Expects the next event to have this name, and gives its arguments. */
    Arguments takeEvent(String event);

    /** Expects the next event to be a question with this name, answers it, and gives its arguments. */
    Arguments answer(String event, @Nullable Object answer);

    /** Expects no event to be waiting, once every handler but the tasks has ended. */
    TestClient expectSilence();

    /** Expects that the server has ended the membership, and that no event before that is unread. */
    void expectDisconnect();

    /** Loses the connection, and with it the events that the test has not yet expected. */
    TestClient drop();

    /** Connects again after {@link #drop}, and returns whether the session was recovered. */
    boolean resume();

    /** Says goodbye. */
    void leave();
}
