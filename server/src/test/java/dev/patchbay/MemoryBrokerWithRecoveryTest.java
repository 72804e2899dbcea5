package dev.patchbay;

import dev.patchbay.support.BrokerContract;
import java.time.Duration;
import java.util.function.Consumer;

class MemoryBrokerWithRecoveryTest extends BrokerContract {
    @Override
    protected Namespace start(Consumer<NamespaceConfig> root) {
        return server.startRoot(root.andThen(config -> config.recovery(Duration.ofMinutes(1))));
    }
}
