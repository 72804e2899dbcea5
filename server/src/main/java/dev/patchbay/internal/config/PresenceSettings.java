package dev.patchbay.internal.config;

import java.time.Duration;

/**
 * What the members of some rooms are told of each other.
 *
 * @param intervalMillis the least time between two messages to a room, or 0 if each change goes at once
 */
public record PresenceSettings(Mode mode, long intervalMillis) {
    static final PresenceSettings EACH_CHANGE = new PresenceSettings(Mode.EACH_CHANGE, 0);

    /** How much is told. */
    public enum Mode {
        EACH_CHANGE,
        BATCHES,
        COUNT
    }

    static PresenceSettings every(Duration interval, Mode mode) {
        if (interval.toMillis() < 1) {
            throw new IllegalArgumentException("presence needs an interval of 1 ms or more");
        }
        return new PresenceSettings(mode, interval.toMillis());
    }
}
