package dev.patchbay;

import dev.patchbay.support.ResumedTaskContract;
import java.util.List;
import java.util.function.Consumer;

class MemoryResumedTaskTest extends ResumedTaskContract {
    @Override
    protected List<Patchbay> startNodes(Consumer<AppConfig> app) {
        return List.of(server.start(app));
    }
}
