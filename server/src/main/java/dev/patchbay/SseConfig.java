package dev.patchbay;

import java.time.Duration;

/** How Server-Sent Events are served. The default path is {@code /events}. */
public interface SseConfig extends DialectConfig {
    /** How often a comment is sent, so that proxies keep the stream open. The default is 15 seconds. */
    void keepAlive(Duration interval);

    /** How long a client is told to wait before it reconnects. The default is 2 seconds. */
    void retry(Duration delay);
}
