package dev.patchbay.internal.transport;

import dev.patchbay.internal.loop.Loop;
import java.util.List;

/** What supplies event loops and HTTP requests. */
public interface Transport {
    List<Loop> loops();

    /** Begins to hand requests to the endpoint, each on its loop, and returns the port. */
    int listen(Endpoint endpoint);

    /** Frees the port, closes what is still open, and ends the loops. */
    void stop();
}
