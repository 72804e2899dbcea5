package dev.patchbay.redis;

import dev.patchbay.AppConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.support.BanContract;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.extension.RegisterExtension;

class RedisBansTest extends BanContract {
    @RegisterExtension
    static final SharedRedis REDIS = new SharedRedis();

    @Override
    protected List<Patchbay> start(Consumer<AppConfig> app) {
        return REDIS.twoNodes(server, app);
    }
}
