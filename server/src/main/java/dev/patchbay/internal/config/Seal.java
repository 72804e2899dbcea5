package dev.patchbay.internal.config;

/** Refuses changes to settings that a server already uses, which would be a race at best. */
final class Seal {
    private volatile boolean sealed;

    void close() {
        sealed = true;
    }

    void checkOpen() {
        if (sealed) {
            throw new IllegalStateException(
                    "the server is already created: declare everything inside Patchbay.create(app -> ...)");
        }
    }
}
