package dev.patchbay.internal.config.dialects;

import dev.patchbay.SocketIoConfig;
import dev.patchbay.internal.config.support.Seal;

/** The options of the Socket.IO dialect. */
public final class SocketIoSettings extends DialectSettings implements SocketIoConfig {
    private boolean exposesV2SessionIds;
    private String subscribeEvent = "wsem:register";
    private String unsubscribeEvent = "wsem:unregister";
    private String wsemScriptPath = "/wsem.js";

    public SocketIoSettings(Seal seal) {
        super(seal, "/socket.io/");
    }

    @Override
    public void exposeV2SessionIds() {
        checkOpen();
        exposesV2SessionIds = true;
    }

    @Override
    public void subscribeEvents(String subscribe, String unsubscribe) {
        checkOpen();
        if (subscribe.equals(unsubscribe)) {
            throw new IllegalArgumentException("subscribing and unsubscribing need two names, not '" + subscribe + "'");
        }
        subscribeEvent = subscribe;
        unsubscribeEvent = unsubscribe;
    }

    @Override
    public void wsemScript(String path) {
        checkOpen();
        wsemScriptPath = path;
    }

    public String subscribeEvent() {
        return subscribeEvent;
    }

    public String unsubscribeEvent() {
        return unsubscribeEvent;
    }

    public String wsemScriptPath() {
        return wsemScriptPath;
    }

    public boolean exposesV2SessionIds() {
        return exposesV2SessionIds;
    }
}
