package dev.patchbay.internal.config.dialects;

import dev.patchbay.SseConfig;
import dev.patchbay.internal.config.support.Seal;
import java.time.Duration;

/** The options of the Server-Sent Events dialect. */
public final class SseSettings extends DialectSettings implements SseConfig {
    private long keepAliveMillis = 15_000;
    private long retryMillis = 2_000;

    public SseSettings(Seal seal) {
        super(seal, "/events");
    }

    @Override
    public void keepAlive(Duration interval) {
        keepAliveMillis = checked("keepAlive", interval);
    }

    @Override
    public void retry(Duration delay) {
        retryMillis = checked("retry", delay);
    }

    public long keepAliveMillis() {
        return keepAliveMillis;
    }

    public long retryMillis() {
        return retryMillis;
    }

    private long checked(String setting, Duration time) {
        checkOpen();
        if (time.toMillis() < 1) {
            throw new IllegalArgumentException("sse." + setting + " must be 1 ms or more");
        }
        return time.toMillis();
    }
}
