package dev.patchbay.fuzz;

import dev.patchbay.Arguments;
import dev.patchbay.Payload;
import dev.patchbay.Refusal;
import dev.patchbay.internal.Server;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.Endpoint;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.transport.Transport;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A server with no network, whose one loop is the fuzzer's thread, so that whatever that loop throws is a finding. */
final class LocalServer implements Transport {
    record Item(String name, int count, @Nullable Payload extra) {}

    private final Queue<Runnable> jobs = new ConcurrentLinkedQueue<>();
    private final Thread owner = Thread.currentThread();
    private final AtomicLong now = new AtomicLong();
    private final Loop loop = new Loop(0, jobs::add, () -> Thread.currentThread() == owner, now::get);
    private Endpoint endpoint = exchange -> {};

    LocalServer() {
        AppSettings settings = Server.declare(app -> {
            app.trustProxies("127.0.0.0/8");
            app.get("/users/{id}", request -> request.param("id") + request.cookie("a") + request.token());
            app.namespace("/", root -> {
                root.topic("feed:{name}").recovery(Duration.ofSeconds(1));
                root.reply("echo", Payload.class, (call, value) -> value).inline();
                root.reply("item", Item.class, Object.class, (call, item, other) -> Arguments.of(item, other))
                        .inline();
                root.task("pipe", task -> task.input().transferTo(task.output()));
            });
        });
        new Server(settings, () -> this).start();
    }

    /** Makes a request, sends the messages if it became a WebSocket, and hangs up. */
    void request(
            String method, String target, List<Map.Entry<String, String>> headers, byte[] body, List<byte[]> messages) {
        LocalExchange exchange = new LocalExchange(
                loop, new RequestHead(method, target, headers, InetAddress.getLoopbackAddress(), false), body);
        try {
            endpoint.serve(exchange);
        } catch (Refusal refused) {
            return;
        }
        runJobs();
        for (byte[] message : messages) {
            exchange.receive(message);
            runJobs();
        }
        exchange.hangUp();
        now.addAndGet(1_000);
        loop.tick();
        runJobs();
    }

    @Override
    public List<Loop> loops() {
        return List.of(loop);
    }

    @Override
    public void listen(Endpoint router) {
        endpoint = router;
    }

    @Override
    public int port() {
        return 0;
    }

    @Override
    public void stop() {}

    private void runJobs() {
        for (Runnable job = jobs.poll(); job != null; job = jobs.poll()) {
            job.run();
        }
    }
}
