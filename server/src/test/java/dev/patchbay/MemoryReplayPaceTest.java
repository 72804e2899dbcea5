package dev.patchbay;

import dev.patchbay.support.ReplayPaceContract;
import java.util.List;
import java.util.function.Consumer;

class MemoryReplayPaceTest extends ReplayPaceContract {
    @Override
    protected List<Patchbay> startNodes(Consumer<AppConfig> app) {
        return List.of(server.start(app));
    }
}
