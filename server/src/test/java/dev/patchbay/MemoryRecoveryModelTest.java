package dev.patchbay;

import dev.patchbay.support.RecoveryModelContract;
import java.util.List;
import java.util.function.Consumer;

class MemoryRecoveryModelTest extends RecoveryModelContract {
    @Override
    protected List<Patchbay> startNodes(Consumer<AppConfig> app) {
        return List.of(server.start(app));
    }
}
