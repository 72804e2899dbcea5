package dev.patchbay.redis.internal.partition;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.broker.LocalNode;
import dev.patchbay.redis.internal.connection.Connector;
import dev.patchbay.redis.internal.connection.Reconnecting;
import dev.patchbay.redis.internal.format.Packing;
import io.lettuce.core.StreamMessage;
import io.lettuce.core.XReadArgs;
import io.lettuce.core.api.StatefulRedisConnection;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads this node's inbox in one partition, from where it last was. */
final class InboxReader extends Reconnecting<StatefulRedisConnection<byte[], byte[]>> {
    /** Short, because a read for a registration that has ended must run out before the next one's can begin. */
    private static final int BLOCK_MILLIS = 250;

    private static final int ENTRIES_PER_READ = 32;

    /** Every heartbeat adds an entry. With none for this many reads, the server may have been replaced by another. */
    private static final int MAX_EMPTY_READS = 20;

    private final Partition partition;
    private final Connector connector;
    private final LocalNode node;
    private int emptyReads;

    InboxReader(Partition partition, Connector connector, LocalNode node) {
        super("Reading from " + partition.settings);
        this.partition = partition;
        this.connector = connector;
        this.node = node;
    }

    @Override
    protected StatefulRedisConnection<byte[], byte[]> connect() {
        emptyReads = 0;
        return connector.connectFor(partition.keyPrefix);
    }

    @Override
    @SuppressWarnings("unchecked") // Lettuce takes a generic array.
    protected void step(StatefulRedisConnection<byte[], byte[]> link) throws InterruptedException {
        Registration registration = partition.registration();
        if (registration == null || !registration.hearing || registration.broken) {
            Thread.sleep(10);
            return;
        }
        node.awaitRoom();
        byte[] inbox = (partition.keyPrefix + "inbox:" + registration.node).getBytes(UTF_8);
        XReadArgs.StreamOffset<byte[]> from = XReadArgs.StreamOffset.from(inbox, registration.position + "-0");
        List<StreamMessage<byte[], byte[]>> entries =
                link.sync().xread(XReadArgs.Builder.block(BLOCK_MILLIS).count(ENTRIES_PER_READ), from);
        emptyReads = entries.isEmpty() ? emptyReads + 1 : 0;
        if (emptyReads > MAX_EMPTY_READS) {
            throw new IllegalStateException("not even this node's own heartbeats arrive");
        }
        for (StreamMessage<byte[], byte[]> entry : entries) {
            Map<String, byte[]> fields = new HashMap<>();
            entry.getBody().forEach((name, value) -> fields.put(new String(name, UTF_8), value));
            if (!follows(registration, entry.getId(), fields.get("after"))) {
                registration.broken = true;
                partition.queue.nudge();
                return;
            }
            registration.writtenAt = fields.getOrDefault("at", new byte[0]);
            partition.handle(
                    registration,
                    registration.position + 1,
                    Long.parseLong(new String(requireNonNull(fields.get("bytes")), UTF_8)),
                    Packing.unpack(requireNonNull(fields.get("records"))));
        }
    }

    /** Whether an entry comes straight after the last one read. One that the first release wrote has only its id. */
    private static boolean follows(Registration registration, String id, byte @Nullable [] after) {
        return id.equals((registration.position + 1) + "-0")
                && (after == null || Arrays.equals(after, registration.writtenAt));
    }
}
