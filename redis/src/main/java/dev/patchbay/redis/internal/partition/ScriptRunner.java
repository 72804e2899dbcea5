package dev.patchbay.redis.internal.partition;

import io.lettuce.core.api.StatefulRedisConnection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Runs one partition's scripts with every key that they touch declared, as Redis Cluster requires. A script that lacks
 * some writes nothing and names them. They stay declared for a while, so that is rare. Owned by the writer.
 */
final class ScriptRunner {
    /** The script finds its keys in a few stages, and other nodes come and go in between. */
    private static final int MAX_ATTEMPTS = 10;

    private static final int ANSWER_PARTS = 4;
    private static final long KEEP_NANOS = TimeUnit.SECONDS.toNanos(10);

    /** A script's status, and three texts whose meaning depends on that. */
    record Answer(String status, String first, String second, String third) {}

    private final String prefix;

    /** A few for each node and journal that was used lately. */
    private final Map<String, Long> lastNeeded = new HashMap<>();

    ScriptRunner(String prefix) {
        this.prefix = prefix;
    }

    /**
     * The node's {@code evicted} key does not exist while it is a member. So while the slot moves, Redis Cluster finds a
     * key missing and refuses the whole call, where it would otherwise fail at the first key that the script creates.
     *
     * @param named the keys that the arguments name, without the prefix
     */
    Answer run(
            Script script,
            StatefulRedisConnection<byte[], byte[]> link,
            String node,
            List<String> named,
            byte[]... arguments) {
        Set<String> keys = new LinkedHashSet<>();
        List.of("meta", "nodes", "journals", "listeners").forEach(key -> keys.add(prefix + key));
        List.of("node:", "inbox:", "routes:", "evicted:").forEach(kind -> keys.add(prefix + kind + node));
        named.forEach(key -> keys.add(prefix + key));
        long now = System.nanoTime();
        lastNeeded.values().removeIf(then -> now - then > KEEP_NANOS);
        for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
            keys.addAll(lastNeeded.keySet());
            List<String> parts = script.run(link, keys, arguments);
            parts.subList(ANSWER_PARTS, parts.size()).forEach(key -> lastNeeded.put(key, now));
            if (!parts.get(0).equals("keys")) {
                return new Answer(parts.get(0), parts.get(1), parts.get(2), parts.get(3));
            }
        }
        throw new IllegalStateException("its nodes come and go too fast to name their keys");
    }
}
