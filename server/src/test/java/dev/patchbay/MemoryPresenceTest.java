package dev.patchbay;

import dev.patchbay.support.PresenceContract;
import java.util.List;
import java.util.function.Consumer;

class MemoryPresenceTest extends PresenceContract {
    @Override
    protected List<Patchbay> startNodes(Consumer<AppConfig> app) {
        return List.of(server.start(app));
    }
}
