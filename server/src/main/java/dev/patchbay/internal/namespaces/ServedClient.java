package dev.patchbay.internal.namespaces;

import dev.patchbay.Client;
import dev.patchbay.internal.wire.Json;
import java.util.concurrent.CompletionStage;

/** What the built-in handlers can do to a client beyond what the application's can. Every client is one. */
public interface ServedClient extends Client {
    /** Takes a new token for the same user, on a worker. A refused one leaves the old in force. */
    void refresh(String token) throws Exception;

    /**
     * Throws unless another namespace would let this client in, which does not join it. On a worker.
     *
     * @param other a declared namespace
     */
    void checkAdmissionTo(String other) throws Exception;

    /** This client as it is, for rules that are run only for their verdict. */
    Client rehearsal();

    /** As {@link #emitters}, for a {@link Rehearsal}. */
    <T> T mutedEmitters(Class<T> type);

    /** Leaves a topic at the client's own wish, so that it is not told. */
    void unsubscribe(String topic);

    /** The members of one of its rooms that has presence, in step with the presence events that it gets. */
    CompletionStage<Json> presenceIn(String room);
}
