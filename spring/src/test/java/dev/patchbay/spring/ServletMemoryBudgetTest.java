package dev.patchbay.spring;

import dev.patchbay.AppConfig;
import dev.patchbay.support.MemoryBudgetContract;
import java.util.function.Consumer;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.context.ConfigurableApplicationContext;

/** On the application's port. */
class ServletMemoryBudgetTest extends MemoryBudgetContract {
    @RegisterExtension
    final AfterEachCallback stop = context -> this.application.close();

    private ConfigurableApplicationContext application;

    @Override
    protected int start(Consumer<AppConfig> app) {
        application = Apps.bare(app::accept).run();
        return Apps.port(application);
    }
}
