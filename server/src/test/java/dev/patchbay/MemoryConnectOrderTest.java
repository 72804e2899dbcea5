package dev.patchbay;

import dev.patchbay.support.ConnectOrderContract;
import java.util.List;
import java.util.function.Consumer;

class MemoryConnectOrderTest extends ConnectOrderContract {
    @Override
    protected List<Patchbay> startNodes(Consumer<AppConfig> app) {
        return List.of(server.start(app));
    }
}
