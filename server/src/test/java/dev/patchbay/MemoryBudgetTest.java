package dev.patchbay;

import dev.patchbay.support.MemoryBudgetContract;
import dev.patchbay.support.TestServer;
import java.util.function.Consumer;
import org.junit.jupiter.api.extension.RegisterExtension;

class MemoryBudgetTest extends MemoryBudgetContract {
    @RegisterExtension
    final TestServer server = new TestServer();

    @Override
    protected int start(Consumer<AppConfig> app) {
        return server.start(app).port();
    }
}
