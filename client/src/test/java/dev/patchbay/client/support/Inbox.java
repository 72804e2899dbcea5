package dev.patchbay.client.support;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** A listener that keeps what it hears. */
public final class Inbox<T> implements Consumer<T> {
    private final List<T> heard = new CopyOnWriteArrayList<>();

    @Override
    public void accept(T value) {
        heard.add(value);
    }

    public List<T> all() {
        return List.copyOf(heard);
    }

    public T first() {
        Wait.untilEqual(heard::isEmpty, false);
        return heard.get(0);
    }

    /** Waits until exactly these have been heard. */
    @SafeVarargs
    public final void expect(T... values) {
        Wait.untilEqual(this::all, List.of(values));
    }

    public void expectAmongOthers(T value) {
        Wait.untilEqual(() -> heard.contains(value), true);
    }
}
