import dev.patchbay.NamespaceConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.redis.Redis;
import java.time.Duration;

/**
 * Runs many nodes in one process until its input ends, and prints their ports. It takes a Redis URL, their number, and
 * optionally a window for recovery in seconds.
 */
public final class ManyNodes {
    public static void main(String[] arguments) throws Exception {
        for (int i = 0; i < Integer.parseInt(arguments[1]); i++) {
            Patchbay node = Patchbay.create(app -> app.port(0)
                    .eventLoops(1)
                    .cluster(Redis.at(arguments[0]))
                    .namespace("/", root -> declare(root, arguments)));
            System.out.println("port " + node.start().port());
        }
        System.in.readAllBytes();
        System.exit(0);
    }

    private static void declare(NamespaceConfig root, String[] arguments) {
        root.on("join", String.class, (call, room) -> call.client().join(room));
        if (arguments.length > 2) {
            root.recovery(Duration.ofSeconds(Integer.parseInt(arguments[2])));
        }
    }
}
