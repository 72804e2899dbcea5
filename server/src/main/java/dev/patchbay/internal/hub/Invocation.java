package dev.patchbay.internal.hub;

import dev.patchbay.internal.wire.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A call as a dialect read it, with the way back to its caller. The hub calls these methods on the caller's loop. */
public abstract class Invocation {
    private final String event;
    private final List<Json> arguments;
    private final int size;

    /** The size is the bytes that the call holds while it waits. */
    protected Invocation(String event, List<Json> arguments, int size) {
        this.event = event;
        this.arguments = arguments;
        this.size = size;
    }

    public final String event() {
        return event;
    }

    public final List<Json> arguments() {
        return arguments;
    }

    public final int size() {
        return size;
    }

    /** An object. Any thread may ask. */
    public Json options() {
        return Json.EMPTY_OBJECT;
    }

    /** What {@link Member#cancel} names this call by, or null if it cannot be cancelled. */
    public @Nullable String cancelId() {
        return null;
    }

    /** Whether the caller waits for an answer. If it does not, an event without a handler is ignored. */
    public abstract boolean wantsReply();

    /** Whether to call {@link #progress}. Any thread may ask. */
    public boolean wantsProgress() {
        return false;
    }

    public void progress(Json value) {}

    /** The call's end, with no value if the handler gives none. Exactly one of this and {@link #fail} is called. */
    public abstract void reply(List<Json> values);

    public abstract void fail(Failure failure);
}
