package dev.patchbay;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Drives the Vuex or Pinia stores of clients. */
public final class Vuex {
    private Vuex() {}

    /** Sends {@code {namespace, mutation, data}}. The store namespace is empty for the root store. */
    public static CompletionStage<Void> commit(
            Audience audience, String storeNamespace, String mutation, @Nullable Object data) {
        return push(audience, storeNamespace, "mutation", mutation, data);
    }

    /** Sends {@code {namespace, action, data}}. The store namespace is empty for the root store. */
    public static CompletionStage<Void> dispatch(
            Audience audience, String storeNamespace, String action, @Nullable Object data) {
        return push(audience, storeNamespace, "action", action, data);
    }

    /**
     * Passes an action that one client dispatched on to the others, under another name. Clients that mirror their
     * actions send that one straight back, and it is ignored.
     */
    public static void relay(NamespaceConfig namespace, String action, String relayedAs) {
        if (action.equals(relayedAs)) {
            throw new IllegalArgumentException("relaying '" + action
                    + "' under its own name would echo for ever: give the others' action another name");
        }
        namespace.on(action, call -> call.others().emit(relayedAs, call.arguments()));
        namespace.on(relayedAs, echo -> {});
    }

    private static CompletionStage<Void> push(
            Audience audience, String storeNamespace, String kind, String name, @Nullable Object data) {
        Map<String, @Nullable Object> frame = new LinkedHashMap<>();
        if (!storeNamespace.isEmpty()) {
            frame.put("namespace", storeNamespace);
        }
        frame.put(kind, name);
        frame.put("data", data);
        return audience.emit(RawFrames.JSON, frame);
    }
}
