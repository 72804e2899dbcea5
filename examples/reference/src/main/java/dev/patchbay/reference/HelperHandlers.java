package dev.patchbay.reference;

import dev.patchbay.NamespaceConfig;
import dev.patchbay.Payload;
import dev.patchbay.RawFrames;
import dev.patchbay.Vuex;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The namespace {@code /helpers}, where the server-side helpers meet the clients that they are for. */
final class HelperHandlers {
    record Push(
            @Nullable String namespace,
            String name,
            @Nullable Payload data) {
        String storeNamespace() {
            return namespace == null ? "" : namespace;
        }
    }

    private HelperHandlers() {}

    static void declare(NamespaceConfig helpers) {
        helpers.reply("echo", Payload.class, (call, value) -> value);
        helpers.describeApi("helpers", 1.0);
        helpers.reply(RawFrames.TEXT, String.class, (call, text) -> text.toUpperCase(Locale.ROOT));
        helpers.reply(RawFrames.BINARY, byte[].class, (call, data) -> data);
        helpers.reply(RawFrames.JSON, Payload.class, (call, value) -> value);
        helpers.on(
                "commit",
                Push.class,
                (call, push) -> Vuex.commit(call.namespace(), push.storeNamespace(), push.name(), push.data()));
        helpers.on(
                "dispatch",
                Push.class,
                (call, push) -> Vuex.dispatch(call.namespace(), push.storeNamespace(), push.name(), push.data()));
        Vuex.relay(helpers, "client_userMessage", "socket_userMessage");
        AudienceHandlers.declare(helpers);
    }
}
