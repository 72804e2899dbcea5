package dev.patchbay.redis;

import dev.patchbay.AppConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.support.RecoveryContract;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.extension.RegisterExtension;

class RedisRecoveryTest extends RecoveryContract {
    @RegisterExtension
    static final SharedRedis REDIS = new SharedRedis();

    @Override
    protected List<Patchbay> startNodes(Consumer<AppConfig> app) {
        return REDIS.twoNodes(server, app);
    }

    @Override
    protected Duration shortWindow() {
        return Duration.ofMillis(100);
    }

    /** Redis keeps its own time, and the test goes on to wait for the session's end. */
    @Override
    protected void outlastShortWindow() {}
}
