package dev.patchbay.client.internal;

import dev.patchbay.client.Subscription;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** The listeners for one kind of news. Any thread may add and remove them, and the loop calls them. */
final class Signal<T> {
    private final List<Listener> listeners = new CopyOnWriteArrayList<>();
    private final Consumer<Throwable> onThrow;

    Signal(Consumer<Throwable> onThrow) {
        this.onThrow = onThrow;
    }

    Subscription add(Consumer<T> action) {
        Listener listener = new Listener(action);
        listeners.add(listener);
        return listener;
    }

    boolean isEmpty() {
        return listeners.isEmpty();
    }

    void fire(T news) {
        for (Listener listener : listeners) {
            try {
                // An earlier listener may have removed this one.
                if (listener.isActive) {
                    listener.action.accept(news);
                }
            } catch (Throwable thrown) {
                onThrow.accept(thrown);
            }
        }
    }

    private final class Listener implements Subscription {
        private final Consumer<T> action;
        private volatile boolean isActive = true;

        Listener(Consumer<T> action) {
            this.action = action;
        }

        @Override
        public void close() {
            isActive = false;
            listeners.remove(this);
        }
    }
}
