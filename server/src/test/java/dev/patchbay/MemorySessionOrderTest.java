package dev.patchbay;

import dev.patchbay.support.SessionOrderContract;
import java.util.List;
import java.util.function.Consumer;

class MemorySessionOrderTest extends SessionOrderContract {
    @Override
    protected List<Patchbay> startNodes(Consumer<AppConfig> app) {
        return List.of(server.start(app));
    }
}
