package dev.patchbay.redis;

import dev.patchbay.Namespace;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.support.BrokerContract;
import java.util.function.Consumer;
import org.junit.jupiter.api.extension.RegisterExtension;

/** F15 and F23: the clients are on one node, and everything is done to them from the other. */
class RedisBrokerTest extends BrokerContract {
    @RegisterExtension
    static final SharedRedis REDIS = new SharedRedis();

    @Override
    protected Namespace start(Consumer<NamespaceConfig> root) {
        return REDIS.twoNodes(server, app -> app.namespace("/", root)).get(0).namespace("/");
    }
}
