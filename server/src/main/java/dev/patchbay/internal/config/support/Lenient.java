package dev.patchbay.internal.config.support;

import org.jspecify.annotations.Nullable;

/** A guard that may let more through than the application expects, because released programs rely on that. */
public interface Lenient {
    /** What it lets through and how to stop that, for the log at start-up. Null if it is strict. */
    @Nullable
    String warning();
}
