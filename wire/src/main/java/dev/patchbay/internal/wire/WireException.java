package dev.patchbay.internal.wire;

/** Input that breaks its protocol or a limit. The message names the cause, and is safe to show to the sender. */
public final class WireException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** What was wrong with the input. */
    public enum Fault {
        MALFORMED,
        NOT_UTF8,
        TOO_LARGE,
        TOO_DEEP,
        TOO_MANY_ATTACHMENTS,
        /** The input is in order, but the node has no memory for it now. */
        NO_ROOM
    }

    private final Fault fault;

    public WireException(String message) {
        this(Fault.MALFORMED, message);
    }

    public WireException(Fault fault, String message) {
        // Anyone can cause these at will, and a stack trace would say nothing about them.
        super(message, null, false, false);
        this.fault = fault;
    }

    public Fault fault() {
        return fault;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
