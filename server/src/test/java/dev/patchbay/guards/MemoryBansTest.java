package dev.patchbay.guards;

import dev.patchbay.AppConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.support.BanContract;
import java.util.List;
import java.util.function.Consumer;

class MemoryBansTest extends BanContract {
    @Override
    protected List<Patchbay> start(Consumer<AppConfig> app) {
        return List.of(server.start(app));
    }
}
