package dev.patchbay.spring.internal.properties;

import static dev.patchbay.spring.internal.properties.PatchbayProperties.ifSet;

import dev.patchbay.Limits;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.util.unit.DataSize;

/**
 * The {@code patchbay.limits.*} settings, one for each method of {@link Limits}.
 *
 * @param messageBytes The size of a message with its attachments, or of an HTTP body. The default is 1,000,000 bytes.
 * @param jsonDepth How deeply JSON may nest. The default is 128.
 * @param attachments The binary parts of one message. The default is 100.
 * @param batchLength The requests in one JSON-RPC batch. The default is 100.
 * @param nameLength The characters in the name of an event, room, topic or namespace. The default is 256.
 * @param roomsPerClient The rooms that one client is in. The default is 1,000.
 * @param presenceBytes The size of the JSON that a client shows of itself in presence. The default is 1KB.
 * @param tasksPerClient The tasks that one client has running or waiting. The default is 16.
 * @param questionsPerClient The questions to one client that await an answer. The default is 1,000.
 * @param namespacesPerConnection The namespaces that one connection has joined. The default is 64.
 * @param connections The connections to this node. The default is 100,000. On the application's port,
 *     server.tomcat.max-connections applies too.
 * @param connectionsPerAddress The connections from one address. There is no limit by default.
 * @param memoryBytes What all clients together can make this node hold. The default is about a third of the heap.
 * @param inboundBytes The size of a connection's unanswered calls, above which it is not read. The default is 2MB.
 * @param outboundBytes What may wait for a connection to read it, above which it is closed. The default is 4MB.
 * @param nodeOutboundBytes What may wait for all slow readers together. The default is a quarter of the heap.
 * @param storedBytes What a server without Redis keeps of outcomes, and of sessions. At most 64MB each by default.
 * @param handshakeTimeout The time to send a request, and to join a namespace. The default is 45 seconds.
 */
record LimitProperties(
        @Nullable DataSize messageBytes,
        @Nullable Integer jsonDepth,
        @Nullable Integer attachments,
        @Nullable Integer batchLength,
        @Nullable Integer nameLength,
        @Nullable Integer roomsPerClient,
        @Nullable DataSize presenceBytes,
        @Nullable Integer tasksPerClient,
        @Nullable Integer questionsPerClient,
        @Nullable Integer namespacesPerConnection,
        @Nullable Integer connections,
        @Nullable Integer connectionsPerAddress,
        @Nullable DataSize memoryBytes,
        @Nullable DataSize inboundBytes,
        @Nullable DataSize outboundBytes,
        @Nullable DataSize nodeOutboundBytes,
        @Nullable DataSize storedBytes,
        @Nullable Duration handshakeTimeout) {

    void applyTo(Limits limits) {
        ifSet(bytes(messageBytes), limits::messageBytes);
        ifSet(jsonDepth, limits::jsonDepth);
        ifSet(attachments, limits::attachments);
        ifSet(batchLength, limits::batchLength);
        ifSet(nameLength, limits::nameLength);
        ifSet(roomsPerClient, limits::roomsPerClient);
        ifSet(bytes(presenceBytes), limits::presenceBytes);
        ifSet(tasksPerClient, limits::tasksPerClient);
        ifSet(questionsPerClient, limits::questionsPerClient);
        ifSet(namespacesPerConnection, limits::namespacesPerConnection);
        ifSet(connections, limits::connections);
        ifSet(connectionsPerAddress, limits::connectionsPerAddress);
        ifSet(memoryBytes, size -> limits.memoryBytes(size.toBytes()));
        ifSet(bytes(inboundBytes), limits::inboundBytes);
        ifSet(bytes(outboundBytes), limits::outboundBytes);
        ifSet(bytes(nodeOutboundBytes), limits::nodeOutboundBytes);
        ifSet(bytes(storedBytes), limits::storedBytes);
        ifSet(handshakeTimeout, limits::handshakeTimeout);
    }

    private static @Nullable Integer bytes(@Nullable DataSize size) {
        if (size != null && size.toBytes() > Integer.MAX_VALUE) {
            throw new IllegalArgumentException("a size under patchbay.limits must be less than 2GB, not " + size);
        }
        return size == null ? null : (int) size.toBytes();
    }
}
