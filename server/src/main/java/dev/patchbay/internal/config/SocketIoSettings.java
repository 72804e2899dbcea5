package dev.patchbay.internal.config;

import dev.patchbay.SocketIoConfig;

/** The options of the Socket.IO dialect. */
public final class SocketIoSettings extends DialectSettings implements SocketIoConfig {
    private boolean exposesV2SessionIds;

    SocketIoSettings(Seal seal) {
        super(seal, "/socket.io/");
    }

    @Override
    public void exposeV2SessionIds() {
        checkOpen();
        exposesV2SessionIds = true;
    }

    public boolean exposesV2SessionIds() {
        return exposesV2SessionIds;
    }
}
