package dev.patchbay.internal.transport;

import dev.patchbay.internal.loop.Loop;
import java.util.List;

/** What supplies event loops and HTTP requests. */
public interface Transport {
    List<Loop> loops();

    /** Begins to hand requests to the endpoint, each on its loop. */
    void listen(Endpoint endpoint);

    /** The port, after {@link #listen}. One that is shared may be known only later. */
    int port();

    /** Frees the port, closes what is still open, and ends the loops. */
    void stop();
}
