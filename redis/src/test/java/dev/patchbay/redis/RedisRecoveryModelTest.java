package dev.patchbay.redis;

import dev.patchbay.AppConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.support.RecoveryModelContract;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.extension.RegisterExtension;

class RedisRecoveryModelTest extends RecoveryModelContract {
    @RegisterExtension
    static final SharedRedis REDIS = new SharedRedis();

    /** Fewer than in memory, because each step is a round trip. */
    protected static LongStream seeds() {
        return firstSeeds(1);
    }

    @Override
    protected List<Patchbay> startNodes(Consumer<AppConfig> app) {
        return REDIS.twoNodes(server, app);
    }
}
