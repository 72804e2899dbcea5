package dev.patchbay.redis.internal.partition;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.internal.model.Ids;
import dev.patchbay.redis.internal.format.Format;
import io.lettuce.core.api.StatefulRedisConnection;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds this node to one partition, and brings what it knows of Redis's past. Owned by the writer. */
final class Registrar {
    /** Begins the id of a node whose routes are indexed. No id of the first release has it. */
    private static final String INDEXED = "+";

    private final ScriptRunner scripts;
    private final int partitions;
    private final AtomicLong highestOffset;
    private @Nullable Registration former;

    Registrar(ScriptRunner scripts, int partitions, AtomicLong highestOffset) {
        this.scripts = scripts;
        this.partitions = partitions;
        this.highestOffset = highestOffset;
    }

    /** Throws if this Redis cannot be used. */
    Registration register(StatefulRedisConnection<byte[], byte[]> link) {
        String node = INDEXED + Ids.next();
        byte[][] arguments = Stream.of(
                        node,
                        Format.VERSION,
                        partitions,
                        Ids.next(),
                        highestOffset.get(),
                        former != null && former.broken ? former.epoch : "",
                        former == null ? node : former.node)
                .map(argument -> argument.toString().getBytes(UTF_8))
                .toArray(byte[][]::new);
        ScriptRunner.Answer answer = scripts.run(Script.REGISTER, link, node, List.of(), arguments);
        if (!answer.status().equals("ok")) {
            throw new IllegalStateException(explain(answer));
        }
        highestOffset.accumulateAndGet(Long.parseLong(answer.second()), Math::max);
        former = new Registration(node, answer.first(), answer.third().isEmpty() ? 0 : Long.parseLong(answer.third()));
        return former;
    }

    private String explain(ScriptRunner.Answer refusal) {
        return switch (refusal.status()) {
            case "format" ->
                "it holds format " + refusal.first() + ", and this version reads " + Format.VERSION
                        + ": upgrade Patchbay, or use another prefix()";
            case "partitions" ->
                "its nodes use " + refusal.first() + " partitions, not " + partitions
                        + ": set the same partitions() on all, or use another prefix()";
            case "denied" -> "its user may not run all that Patchbay needs: add " + refusal.first() + " to the ACL";
            default -> "Patchbay needs Redis 7 or later";
        };
    }
}
