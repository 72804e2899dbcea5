package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.AppConfig;
import dev.patchbay.Namespace;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.internal.Server;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.Transport;
import dev.patchbay.internal.transport.netty.NettyTransport;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Real servers on free ports, with a clock that only the test moves. It closes whatever it has opened. */
public final class TestServer implements BeforeEachCallback, AfterEachCallback {
    public final LogRecorder log = new LogRecorder();

    private final AtomicLong now = new AtomicLong();
    private final Deque<AutoCloseable> opened = new ConcurrentLinkedDeque<>();
    private final List<Loop> loops = new CopyOnWriteArrayList<>();
    private Patchbay server;

    public Patchbay start(Consumer<AppConfig> configure) {
        AppSettings settings =
                Server.declare(app -> configure.accept(app.port(0).eventLoops(2).shutdownTimeout(Duration.ZERO)));
        server = closeLater(new Server(settings, () -> {
            Transport transport = new NettyTransport(settings, now::get);
            loops.addAll(transport.loops());
            return transport;
        }));
        return server.start();
    }

    public Namespace startRoot(Consumer<NamespaceConfig> configure) {
        return start(app -> app.namespace("/", configure)).namespace("/");
    }

    /** Sends later connections to this server. Until then they go to the one that was started last. */
    public Patchbay use(Patchbay node) {
        server = node;
        return node;
    }

    /** Those of all the servers, in the order in which they were started. */
    public List<Loop> loops() {
        return loops;
    }

    public int port() {
        return server.port();
    }

    /** Moves the clock, and returns when the timers that this made due have run. */
    public void advance(Duration time) {
        awaitLoops(loop -> {});
        now.addAndGet(time.toMillis());
        awaitLoops(Loop::tick);
    }

    /** Moves the clock without waiting for the loops. */
    public void moveClock(Duration time) {
        now.addAndGet(time.toMillis());
    }

    /** The client's next packet, which a timer will cause that may not be set yet. */
    public String nextWhileTimePasses(SocketIoClient client) {
        CompletableFuture<String> next = CompletableFuture.supplyAsync(client::next, job -> new Thread(job).start());
        for (int step = 0; step < 12 && !next.isDone(); step++) {
            advance(Duration.ofMillis(100));
            next.copy()
                    .completeOnTimeout("", 10L << step, TimeUnit.MILLISECONDS)
                    .join();
        }
        return Wait.result(next);
    }

    public RawSocket socket(String target, String... headers) {
        return closeLater(RawSocket.open(port(), target, headers));
    }

    /** A Socket.IO 4 connection that has joined no namespace. */
    public SocketIoClient engine(String... headers) {
        return closeLater(SocketIoClient.open(port(), headers));
    }

    public SocketIoClient connect() {
        return engine().join("/", "");
    }

    public SocketIoClient connectAs(String token) {
        return engine().join("/", "{\"token\":\"" + token + "\"}");
    }

    /** A sock-rpc connection that has had its first hello, unless it asks to resume. */
    public JsonSocket sockRpc(String query) {
        JsonSocket client = new JsonSocket(socket("/_ws" + query));
        if (!query.contains("resume=")) {
            assertThat(client.next()).isEqualTo("{'messageType':0,'statusCode':200,'payload':{}}");
        }
        return client;
    }

    public EventStream events(String query, String... headers) {
        return new EventStream(closeLater(RawSocket.plain(port())).get("/events" + query, headers));
    }

    public Http http() {
        return new Http(port());
    }

    public <T extends AutoCloseable> T closeLater(T resource) {
        opened.push(resource);
        return resource;
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        log.start();
        // Closed when the tests around this one have all run: a collection after each would double their time.
        context.getParent()
                .orElseThrow()
                .getStore(ExtensionContext.Namespace.GLOBAL)
                .put(LogRecorder.class, (AutoCloseable) LogRecorder::checkForLeaks);
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
        loops.clear();
        log.stopAndCheck();
    }

    private void awaitLoops(Consumer<Loop> job) {
        loops.forEach(loop -> CompletableFuture.runAsync(() -> job.accept(loop), loop)
                .orTimeout(10, TimeUnit.SECONDS)
                .join());
    }
}
