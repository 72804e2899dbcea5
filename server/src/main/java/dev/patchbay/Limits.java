package dev.patchbay;

import java.time.Duration;

/** The bounds on what clients may send and hold. Passing one gives a refusal that names it. */
public interface Limits {
    /** The size of a message with its attachments, or of an HTTP body. The default is 1,000,000. */
    Limits messageBytes(int bytes);

    /** How deeply JSON may nest. The default is 128, and the most is 400. */
    Limits jsonDepth(int levels);

    /** The binary parts of one message. The default is 100. */
    Limits attachments(int count);

    /** The requests in one JSON-RPC batch. The default is 100. */
    Limits batchLength(int count);

    /** The characters in the name of an event, room, topic or namespace. The default is 256. */
    Limits nameLength(int characters);

    /** The rooms that one client is in, topics included. The default is 1,000. */
    Limits roomsPerClient(int count);

    /** The size of the JSON that a client shows of itself in presence. The default is 1,024. */
    Limits presenceBytes(int bytes);

    /** The tasks that one client has running or waiting. The default is 16. */
    Limits tasksPerClient(int count);

    /** The questions to one client that await an answer. The default is 1,000. */
    Limits questionsPerClient(int count);

    /** The namespaces that one connection has joined. The default is 64. */
    Limits namespacesPerConnection(int count);

    /** The connections to this node. The default is 100,000. */
    Limits connections(int count);

    /** The connections from one address, or one IPv6 /64. There is no limit by default, because users share addresses. */
    Limits connectionsPerAddress(int count);

    /**
     * The memory that all clients together can make this node hold: connections, unfinished messages and requests, waiting
     * calls and what they parse into, and output. When it is short, the connections that hold most and longest are closed.
     * The default is three eighths of the heap beyond 32 MiB, and at least a quarter.
     */
    Limits memoryBytes(long bytes);

    /** The bytes of one connection's unanswered calls, above which it is not read. The default is 2 MiB. */
    Limits inboundBytes(int bytes);

    /** The bytes that wait for one connection to read them, above which it is closed. The default is 4 MiB. */
    Limits outboundBytes(int bytes);

    /** The bytes that wait for all slow readers together, above which the slowest are closed. The default is a quarter of the heap, from 64 MiB to 1 GiB. */
    Limits nodeOutboundBytes(int bytes);

    /** The bytes that a server without Redis keeps of tickets and outcomes, and of sessions. The default for each is 64 MiB, or a sixteenth of a heap below 1 GiB. */
    Limits storedBytes(int bytes);

    /** The time to send an HTTP request, plus a second for each kilobyte of it, and to join a namespace after connecting. The default is 45 seconds. */
    Limits handshakeTimeout(Duration timeout);
}
