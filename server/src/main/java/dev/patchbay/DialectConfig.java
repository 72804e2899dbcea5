package dev.patchbay;

/** What can be set for every dialect. */
public interface DialectConfig {
    /** The URL path that the dialect is served on. */
    void path(String path);

    /** Switches the dialect off. */
    void disable();
}
