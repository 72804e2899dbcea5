package dev.patchbay.redis;

import dev.patchbay.AppConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.support.GapContract;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass(name = "on another node: {0}")
@ValueSource(booleans = {true, false})
class RedisGapTest extends GapContract {
    @RegisterExtension
    static final SharedRedis REDIS = new SharedRedis();

    @Parameter
    boolean onAnotherNode;

    @Override
    protected List<Patchbay> startNodes(Consumer<AppConfig> app) {
        return REDIS.twoNodes(server, app);
    }

    @Override
    protected boolean movesOn() {
        return onAnotherNode;
    }
}
