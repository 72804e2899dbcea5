package dev.patchbay;

import dev.patchbay.support.GapContract;
import java.util.List;
import java.util.function.Consumer;

class MemoryGapTest extends GapContract {
    @Override
    protected List<Patchbay> startNodes(Consumer<AppConfig> app) {
        return List.of(server.start(app));
    }
}
