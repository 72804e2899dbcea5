package dev.patchbay.redis;

import dev.patchbay.AppConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.support.TestServer;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** One Redis for a test class. Each test gets a prefix of its own. */
final class SharedRedis implements BeforeAllCallback, AfterAllCallback {
    private final AtomicInteger tests = new AtomicInteger();
    private RedisProcess redis;

    /** Starts two nodes of a new cluster. */
    List<Patchbay> twoNodes(TestServer server, Consumer<AppConfig> app) {
        Redis cluster = Redis.at(redis.url()).prefix("test" + tests.incrementAndGet());
        return Stream.generate(() -> server.start(app.andThen(node -> node.cluster(cluster))))
                .limit(2)
                .toList();
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        redis = new RedisProcess();
    }

    @Override
    public void afterAll(ExtensionContext context) throws IOException {
        redis.close();
    }
}
