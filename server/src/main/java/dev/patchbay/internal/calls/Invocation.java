package dev.patchbay.internal.calls;

import dev.patchbay.Refusal;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.wire.Footprint;
import dev.patchbay.internal.wire.Json;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A call as a dialect read it, with the way back to its caller. The hub answers it on the caller's loop. */
public abstract class Invocation {
    /** The events that carry these on a wire that has no message of its own for them. */
    public static final String PROGRESS = "patchbay:progress";

    public static final String CANCEL = "patchbay:cancel";

    /** The call that takes a new token. */
    public static final String REFRESH = "patchbay:refresh";

    /** Roughly what a member of the header costs, and what a byte session may have buffered. */
    private static final int FIELD_BYTES = 128;

    private static final int STREAM_BYTES = 256 << 10;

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

    /** Roughly what the call takes of the heap beyond its {@link #size}, once its arguments are bound. */
    final long footprintBeyondSize() {
        long streams = input() == null ? 0 : STREAM_BYTES;
        return Footprint.ofArray(size)
                - size
                + Footprint.ofBound(arguments)
                + (long) FIELD_BYTES * header().size()
                + streams;
    }

    /** An object. */
    public final Json options() {
        Json options = header().get("options");
        return options != null && options.is(Json.Kind.OBJECT) ? options : Json.EMPTY_OBJECT;
    }

    /** What the caller names this call by, or null. */
    public final @Nullable Json id() {
        return header().get("id");
    }

    /** What a cancellation names this call by, or null. A call with such an id also gets progress. */
    public final @Nullable String cancelId() {
        Json id = id();
        return id == null ? null : id.toString();
    }

    /**
     * What makes retries of this call one call, or null.
     *
     * @throws Refusal if it is not a string
     */
    final @Nullable String idempotencyKey() {
        Json key = header().get("key");
        if (key != null && !key.is(Json.Kind.STRING) && !key.is(Json.Kind.NULL)) {
            throw new Refusal(
                    "an idempotency key must be a string, not " + key.kind().phrase());
        }
        return key == null || key.is(Json.Kind.NULL) || key.textSize() == 2 ? null : key.string();
    }

    /**
     * Whether a connection that resumes the caller's session can make use of this task's result. A caller that gave a key
     * and no id gets that by trying again.
     */
    public boolean isAwaitedAfterResume() {
        return id() != null || (wantsReply() && !header().containsKey("key"));
    }

    /** Whether the caller wants a task's result as an event with an offset, which survives a link that dies unseen. */
    public final boolean wantsRecoverableResult() {
        return String.valueOf(header().get("recover")).equals("true");
    }

    /** Whether the wire has room for one argument only, so that an array stands for several where they are needed. */
    public boolean packsArguments() {
        return false;
    }

    /** Whether the caller waits for an answer. If it does not, an event without a handler is ignored. */
    public abstract boolean wantsReply();

    /** The bytes that the caller sends, or null if it has opened no byte session. */
    public @Nullable InputStream input() {
        return null;
    }

    public @Nullable OutputStream output() {
        return null;
    }

    public void progress(Json value) {}

    /** The call's end, with no value if the handler gives none. Exactly one of this and the next two is called. */
    public abstract void reply(List<Json> values);

    public abstract void fail(Failure failure);

    /** The task's result goes to the caller's session. */
    public void answeredElsewhere() {}

    /** What the call asks for beyond its event, arguments and options. A retry must have the same. Any thread. */
    protected Json furtherRequest() {
        return Json.NULL;
    }

    /** What the handler has left for the answer beside its values, to be kept for retries. Any thread. */
    protected @Nullable Json furtherOutcome() {
        return null;
    }

    /** Takes the first attempt's {@link #furtherOutcome}, before this one is answered. Any thread. */
    protected void takeFurtherOutcome(Json kept) {}

    /** What came beside the arguments. Every dialect names these alike: id, options, key and recover. */
    protected Map<String, Json> header() {
        return Map.of();
    }

    protected final Json firstArgument() {
        return arguments.isEmpty() ? Json.NULL : arguments.get(0);
    }

    /** {@code {"id": …, "value": …}}. */
    public final Json progressReport(Json value) {
        return Json.object().put("id", id()).put("value", value).build();
    }

    /** Treats this call as {@code {"id": …}}, which cancels another, and replies whether there was one. */
    protected final void cancelOther(Function<String, CompletionStage<Boolean>> cancel) {
        Json id = firstArgument().field("id");
        if (id == null) {
            fail(Failure.refused(400, event + " needs an object with the call's 'id'"));
        } else {
            cancel.apply(id.toString()).thenAccept(found -> reply(List.of(found ? Json.TRUE : Json.FALSE)));
        }
    }
}
