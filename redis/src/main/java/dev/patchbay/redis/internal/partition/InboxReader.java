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
import java.util.HashMap;
import java.util.Map;

/** Reads this node's inbox in one partition, from where it last was. */
final class InboxReader extends Reconnecting<StatefulRedisConnection<byte[], byte[]>> {
    /** Short, because a read for a registration that has ended must run out before the next one's can begin. */
    private static final int BLOCK_MILLIS = 250;

    private static final int ENTRIES_PER_READ = 32;

    private final Partition partition;
    private final Connector connector;
    private final LocalNode node;

    InboxReader(Partition partition, Connector connector, LocalNode node) {
        super("Reading from " + partition.settings);
        this.partition = partition;
        this.connector = connector;
        this.node = node;
    }

    @Override
    protected StatefulRedisConnection<byte[], byte[]> connect() {
        return connector.connectFor(partition.keyPrefix);
    }

    @Override
    @SuppressWarnings("unchecked") // Lettuce takes a generic array.
    protected void step(StatefulRedisConnection<byte[], byte[]> link) throws InterruptedException {
        Registration registration = partition.registration();
        if (registration == null) {
            Thread.sleep(10);
            return;
        }
        node.awaitRoom();
        byte[] inbox = (partition.keyPrefix + "inbox:" + registration.node).getBytes(UTF_8);
        XReadArgs.StreamOffset<byte[]> from = XReadArgs.StreamOffset.from(inbox, registration.position + "-0");
        for (StreamMessage<byte[], byte[]> entry :
                link.sync().xread(XReadArgs.Builder.block(BLOCK_MILLIS).count(ENTRIES_PER_READ), from)) {
            Map<String, byte[]> fields = new HashMap<>();
            entry.getBody().forEach((name, value) -> fields.put(new String(name, UTF_8), value));
            partition.handle(
                    registration,
                    Long.parseLong(entry.getId().replace("-0", "")),
                    Long.parseLong(new String(requireNonNull(fields.get("bytes")), UTF_8)),
                    Packing.unpack(requireNonNull(fields.get("records"))));
        }
    }
}
