package dev.patchbay.reference;

import dev.patchbay.AppConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.Payload;
import dev.patchbay.SocketHelper;
import dev.patchbay.User;
import dev.patchbay.redis.Redis;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Reads the flags, and starts the server. */
@Command(name = "./run reference", description = "The app that interop tests and benchmarks talk to.")
public final class ReferenceApp implements Runnable {
    @Option(names = "--port", description = "The port, or 0 for any free one. Default: ${DEFAULT-VALUE}.")
    int port = 3000;

    @Option(names = "--workers", description = "Run echo and shout on workers, with bound payloads.")
    boolean workers;

    @Option(names = "--recovery", paramLabel = "SECONDS", description = "Switch recovery on for /, with this window.")
    @Nullable
    Integer recovery;

    @Option(names = "--redis", paramLabel = "URL", description = "Join a cluster.")
    @Nullable
    String redis;

    @Option(names = "--node-bridge", description = "With --redis: also be a peer of @socket.io/redis-adapter servers.")
    boolean nodeBridge;

    @Option(names = "--protocol-suite", description = "Serve what Socket.IO's protocol test suite expects.")
    boolean protocolSuite;

    @Option(
            names = "--sse-keep-alive",
            paramLabel = "SECONDS",
            description = "How often an event stream gets a comment.")
    @Nullable
    Integer sseKeepAlive;

    @Option(names = "--admin", paramLabel = "PASSWORD", description = "Let the admin UI log in as 'admin'.")
    @Nullable
    String adminPassword;

    @Option(names = "--compress", description = "Offer permessage-deflate.")
    boolean compress;

    @Option(names = "--tls", arity = "2", paramLabel = "FILE", description = "A PEM certificate chain, and its key.")
    List<Path> tls = List.of();

    @Option(names = "--event-loops", paramLabel = "COUNT", description = "Default: one for each core.")
    @Nullable
    Integer eventLoops;

    @Option(names = "--help", usageHelp = true, description = "Show this text.")
    boolean help;

    public static void main(String[] arguments) {
        int status = new CommandLine(new ReferenceApp())
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    command.getErr().println(failure.getMessage());
                    return 1;
                })
                .execute(arguments);
        if (status != 0) {
            System.exit(status);
        }
    }

    /** The port that the flags ask for. */
    public int port() {
        return port;
    }

    @Override
    public void run() {
        Patchbay server = Patchbay.create(this::configure).start();
        Runtime.getRuntime().addShutdownHook(new Thread(server::close));
        String scheme = tls.isEmpty() ? "http" : "https";
        System.out.println("The reference app is on " + scheme + "://127.0.0.1:" + server.port());
    }

    /** Declares the app as its flags say. */
    public void configure(AppConfig app) {
        app.port(port);
        if (!tls.isEmpty()) {
            app.tls(tls.get(0), tls.get(1));
        }
        if (eventLoops != null) {
            app.eventLoops(eventLoops);
        }
        if (redis != null) {
            app.cluster(nodeBridge ? Redis.at(redis).bridgeToNode() : Redis.at(redis));
        } else if (nodeBridge) {
            throw new IllegalArgumentException("--node-bridge needs --redis");
        }
        app.get("/hello", request -> Map.of("hello", Objects.requireNonNullElse(request.query("name"), "world")));
        app.namespace("/", root -> {
            new RootHandlers(workers).declare(root);
            if (recovery != null) {
                root.recovery(Duration.ofSeconds(recovery));
            }
            if (protocolSuite) {
                ProtocolSuite.declare(app, root);
            }
        });
        app.health("/");
        if (adminPassword != null) {
            app.adminUi("admin", adminPassword);
        }
        if (compress) {
            app.compress();
        }
        app.sockRpc(sockRpc -> sockRpc.tickets(request -> User.of("guest")));
        if (sseKeepAlive != null) {
            Duration interval = Duration.ofSeconds(sseKeepAlive);
            app.sse(sse -> sse.keepAlive(interval));
        }
        app.namespace("/lobby", SocketHelper.create()::declare);
        app.namespace("/helpers", HelperHandlers::declare);
        app.namespace("/private", guarded -> {
            guarded.authenticate(handshake -> "secret".equals(handshake.token()) ? User.of("insider") : null);
            guarded.reply("echo", Payload.class, (call, value) -> value);
        });
    }
}
