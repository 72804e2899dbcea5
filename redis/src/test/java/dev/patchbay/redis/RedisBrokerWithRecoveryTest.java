package dev.patchbay.redis;

import dev.patchbay.Namespace;
import dev.patchbay.NamespaceConfig;
import java.time.Duration;
import java.util.function.Consumer;

class RedisBrokerWithRecoveryTest extends RedisBrokerTest {
    @Override
    protected Namespace start(Consumer<NamespaceConfig> root) {
        return super.start(root.andThen(config -> config.recovery(Duration.ofMinutes(1))));
    }
}
