package dev.patchbay;

import dev.patchbay.support.BrokerContract;
import java.util.function.Consumer;

class MemoryBrokerTest extends BrokerContract {
    @Override
    protected Namespace start(Consumer<NamespaceConfig> root) {
        return server.startRoot(root);
    }
}
