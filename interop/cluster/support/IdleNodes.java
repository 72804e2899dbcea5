import dev.patchbay.Patchbay;
import dev.patchbay.redis.Redis;

/** Given a Redis URL and a count, runs that many nodes without clients in one process, until its input ends. */
public final class IdleNodes {
    public static void main(String[] arguments) throws Exception {
        for (int i = 0; i < Integer.parseInt(arguments[1]); i++) {
            Patchbay.create(app -> app.port(0).eventLoops(1).cluster(Redis.at(arguments[0])))
                    .start();
        }
        System.out.println("The idle nodes have started");
        System.in.readAllBytes();
        System.exit(0);
    }
}
