package dev.patchbay;

/**
 * The event names that stand for WebSocket frames with no name of their own, on the JSON events and sock-rpc dialects.
 * Handlers under these names get such frames. Their replies, and emits under these names, are sent bare.
 */
public final class RawFrames {
    /** Text that is not JSON, as a {@code String}. */
    public static final String TEXT = "$text";

    /** A binary frame, as {@code byte[]}. */
    public static final String BINARY = "$binary";

    /** JSON with no name. */
    public static final String JSON = "$json";

    private RawFrames() {}
}
