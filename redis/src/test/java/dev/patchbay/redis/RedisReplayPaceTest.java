package dev.patchbay.redis;

import dev.patchbay.AppConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.support.ReplayPaceContract;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.extension.RegisterExtension;

class RedisReplayPaceTest extends ReplayPaceContract {
    @RegisterExtension
    static final SharedRedis REDIS = new SharedRedis();

    @Override
    protected List<Patchbay> startNodes(Consumer<AppConfig> app) {
        return REDIS.twoNodes(server, app);
    }
}
