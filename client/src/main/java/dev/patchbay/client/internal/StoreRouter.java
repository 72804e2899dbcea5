package dev.patchbay.client.internal;

import static java.util.Objects.requireNonNullElse;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.Event;
import dev.patchbay.client.Payload;
import dev.patchbay.client.Status;
import dev.patchbay.client.StatusChange;
import dev.patchbay.client.Store;
import dev.patchbay.client.StoreBinding;
import dev.patchbay.client.StoreConfig;
import dev.patchbay.client.internal.link.Values;
import dev.patchbay.internal.wire.Json;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Routes one connection into one store. The store is called on the loop. */
final class StoreRouter implements StoreConfig, StoreBinding {
    private final LiveScope scope;
    private final Values values;
    private final Map<Lifecycle, String> names = new EnumMap<>(Lifecycle.class);

    /** The action that each payload was dispatched with, while the store holds it. A payload equals only itself. */
    private final Map<Payload, String> dispatched = Collections.synchronizedMap(new WeakHashMap<>());

    private Store store;
    private String mutationPrefix = "SOCKET_";
    private String actionPrefix = "";

    // Owned by the loop.
    private boolean isRouting;
    private boolean isOpen;

    StoreRouter(LiveScope scope, Store store) {
        this.scope = scope;
        this.values = scope.dialer.settings.values();
        this.store = store;
    }

    StoreBinding start(Consumer<StoreConfig> configure) {
        configure.accept(this);
        scope.onAny(event -> route((Incoming) event));
        scope.onStatus(this::route);
        scope.onError(this::route);
        // A store that is bound late must still learn that the connection is open.
        scope.dialer.loop.execute(() -> {
            if (!scope.isClosed()) {
                setOpen(scope.dialer.status == Status.CONNECTED);
            }
        });
        return this;
    }

    @Override
    public StoreConfig prefix(String forMutations, String forActions) {
        mutationPrefix = forMutations;
        actionPrefix = forActions;
        return this;
    }

    @Override
    public StoreConfig rename(Lifecycle mutation, String name) {
        names.put(mutation, name);
        return this;
    }

    @Override
    public StoreConfig passThrough(UnaryOperator<Store> hook) {
        store = hook.apply(store);
        return this;
    }

    @Override
    public void mirror(String action, @Nullable Object data) {
        boolean isEcho = (scope.dialer.loop.isCurrent() && isRouting)
                || (data instanceof Payload payload && action.equals(dispatched.get(payload)));
        if (!isEcho && !scope.isClosed()) {
            scope.emit(action, new Object[] {data});
        }
    }

    @Override
    public void close() {
        scope.close();
    }

    private void route(Incoming event) {
        Json data = Values.single(event.values);
        isRouting = true;
        try {
            switch (event.name()) {
                case Event.JSON -> routeFrame(data);
                case Event.TEXT, Event.BINARY -> commit(Lifecycle.ONMESSAGE, data);
                default -> {
                    store.commit(mutationPrefix + event.name().toUpperCase(Locale.ROOT), values.payload(data));
                    dispatch(actionPrefix + event.name(), data);
                }
            }
        } finally {
            isRouting = false;
        }
    }

    private void routeFrame(Json frame) {
        String namespace = requireNonNullElse(frame.stringField("namespace"), "");
        String module = namespace.isEmpty() ? "" : namespace + "/";
        String mutation = frame.stringField("mutation");
        String action = frame.stringField("action");
        Json data = requireNonNullElse(frame.field("data"), frame);
        if (mutation != null) {
            store.commit(module + mutation, values.payload(data));
        } else if (action != null) {
            dispatch(module + action, data);
        } else {
            commit(Lifecycle.ONMESSAGE, frame);
        }
    }

    private void route(StatusChange change) {
        setOpen(change.status() == Status.CONNECTED);
        if (change.status() == Status.RECONNECTING) {
            commit(Lifecycle.RECONNECT, Json.of(change.attempt()));
        } else if (change.status() == Status.DISCONNECTED && change.attempt() > 0 && change.cause() != null) {
            commit(Lifecycle.RECONNECT_ERROR, Json.TRUE);
        }
    }

    private void route(ClientException failure) {
        commit(
                Lifecycle.ONERROR,
                Json.object()
                        .put("kind", failure.kind().name())
                        .put("code", failure.code())
                        .put("message", failure.getMessage())
                        .build());
    }

    private void setOpen(boolean open) {
        if (open != isOpen) {
            isOpen = open;
            commit(open ? Lifecycle.ONOPEN : Lifecycle.ONCLOSE, Json.NULL);
        }
    }

    private void commit(Lifecycle mutation, Json data) {
        store.commit(names.getOrDefault(mutation, mutationPrefix + mutation), values.payload(data));
    }

    private void dispatch(String action, Json data) {
        Payload payload = values.payload(data);
        dispatched.put(payload, action);
        store.dispatch(action, payload);
    }
}
