package dev.patchbay.testkit.internal;

import dev.patchbay.AppConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import dev.patchbay.internal.Server;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.testkit.TestClient;
import dev.patchbay.testkit.TestServer;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

/** The real hub on a {@link LocalTransport}. */
public final class LocalServer implements TestServer {
    /** How long an expectation waits before it fails. A test that passes never waits this long. */
    static final Duration PATIENCE = Duration.ofSeconds(10);

    private static final int STEPS = 20;

    final LocalTransport transport = new LocalTransport();
    final Hub hub;

    private final Server server;

    public LocalServer(Consumer<AppConfig> configure) {
        server = new Server(
                Server.declare(configure.andThen(app -> app.shutdownTimeout(Duration.ZERO))), () -> transport);
        server.start();
        hub = server.hub();
    }

    @Override
    public TestClient connect(String namespace) {
        return new LocalClient(this, namespace, null, null).expectAdmission();
    }

    @Override
    public TestClient connect(String namespace, String token) {
        return new LocalClient(this, namespace, token, null).expectAdmission();
    }

    @Override
    public TestClient connectAs(User user, String namespace) {
        return new LocalClient(this, namespace, null, user).expectAdmission();
    }

    @Override
    public Refusal expectRefusal(String namespace, @Nullable String token) {
        Failure refusal = new LocalClient(this, namespace, token, null).join();
        if (refusal == null) {
            throw new AssertionError("expected " + namespace + " to refuse the client, but it was let in");
        }
        return toRefusal(refusal);
    }

    @Override
    public Patchbay server() {
        return server;
    }

    /** In steps, so that a timer which another one sets also runs. */
    @Override
    public void advance(Duration time) {
        long step = Math.max(1, time.toMillis() / STEPS);
        for (long left = time.toMillis(); left > 0; left -= step) {
            settle();
            transport.advance(Math.min(step, left));
        }
        settle();
    }

    @Override
    public void close() {
        server.close();
    }

    /** Waits until neither the loop nor a handler has anything to do. Tasks, and handlers that wait, may go on. */
    void settle() {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (System.nanoTime() - deadline < 0) {
            long before = transport.jobs();
            transport.run(() -> {});
            if (hub.workers().isAtRest() && transport.jobs() == before) {
                return;
            }
            LockSupport.parkNanos(50_000);
        }
    }

    /** The next item, or null if none comes. */
    static <T> @Nullable T next(BlockingQueue<T> queue) {
        try {
            return queue.poll(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AssertionError("the test was interrupted", e);
        }
    }

    /** Whether two values are the same JSON, whatever the order of their keys. */
    boolean same(Json expected, Json actual) {
        JsonMapper mapper = hub.values().binder().mapper();
        return mapper.readTree(expected.toString()).equals(mapper.readTree(actual.toString()));
    }

    Refusal toRefusal(Failure failure) {
        Map<String, ?> parameters =
                hub.values().payload(failure.parameters()).as(new TypeReference<Map<String, Object>>() {});
        return new Refusal(failure.code(), failure.message(), parameters);
    }
}
