package dev.patchbay.internal.limits;

/** Each bound that {@link dev.patchbay.Limits} can change. */
public enum Limit {
    MESSAGE_BYTES("messageBytes", 1_000_000, 413, "the message is too large"),
    JSON_DEPTH("jsonDepth", 128, 400, "JSON is nested too deeply"),
    ATTACHMENTS("attachments", 100, 413, "the message has too many binary parts"),
    BATCH_LENGTH("batchLength", 100, 413, "the batch is too long"),
    NAME_LENGTH("nameLength", 256, 400, "a name is too long"),
    ROOMS_PER_CLIENT("roomsPerClient", 1_000, 429, "the client is in too many rooms"),
    PRESENCE_BYTES("presenceBytes", 1_024, 413, "the presence value is too large"),
    TASKS_PER_CLIENT("tasksPerClient", 16, 429, "the client has too many tasks"),
    QUESTIONS_PER_CLIENT("questionsPerClient", 1_000, 429, "the client has too many questions to answer"),
    NAMESPACES_PER_CONNECTION("namespacesPerConnection", 64, 429, "the connection has joined too many namespaces"),
    CONNECTIONS("connections", 100_000, 503, "the server has too many connections"),
    CONNECTIONS_PER_ADDRESS("connectionsPerAddress", Integer.MAX_VALUE, 429, "this address has too many connections"),
    INBOUND_BYTES("inboundBytes", 2 << 20, 429, "too many calls are waiting"),
    OUTBOUND_BYTES("outboundBytes", 4 << 20, 429, "the client reads too slowly"),
    NODE_OUTBOUND_BYTES(
            "nodeOutboundBytes",
            Math.min(1 << 30, Math.max(64 << 20, Runtime.getRuntime().maxMemory() / 4)),
            429,
            "too many clients read too slowly"),
    /** Declared for each namespace and handler, and here only to be counted. */
    RATE("rateLimit", Integer.MAX_VALUE, 429, "too many calls"),
    MEMORY_BYTES("memoryBytes", shareOfHeap(), 503, "the server is short of memory"),
    STORED_BYTES(
            "storedBytes",
            Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 16),
            503,
            "the server's store is full"),
    HANDSHAKE_MILLIS("handshakeTimeout", 45_000, 408, "the handshake took too many milliseconds");

    final String setting;
    final long byDefault;
    final int code;
    final String complaint;

    Limit(String setting, long byDefault, int code, String complaint) {
        this.setting = setting;
        this.byDefault = byDefault;
        this.code = code;
        this.complaint = complaint;
    }

    public String setting() {
        return setting;
    }

    /** Three eighths of what is left once the JVM and a small application are in it. */
    private static long shareOfHeap() {
        long heap = Runtime.getRuntime().maxMemory();
        return Math.max(heap / 4, (heap - (32 << 20)) / 8 * 3);
    }
}
