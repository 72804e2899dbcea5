package dev.patchbay.internal.loop;

/** Milliseconds that never go back. Tests supply their own, so that they need not sleep. */
@FunctionalInterface
public interface Clock {
    Clock SYSTEM = () -> System.nanoTime() / 1_000_000;

    long millis();
}
