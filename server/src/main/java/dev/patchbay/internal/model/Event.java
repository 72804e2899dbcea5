package dev.patchbay.internal.model;

import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An outgoing event. All its recipients share it, and it is encoded once for each kind of them. Thread-safe. */
public final class Event {
    /** Tells a client that it has missed events. */
    public static final String GAP = "patchbay:gap";

    /** Tells a client that it is disconnected, where the wire has no other way. */
    public static final String DISCONNECT = "patchbay:disconnect";

    /** One wire format. Encoders are compared by identity, so each must be a constant. */
    @FunctionalInterface
    public interface Encoder {
        /** Returns frames of its own making. */
        Frame encode(Event event, String namespace);
    }

    private record Encoding(
            Encoder encoder, Frame frames, @Nullable Encoding next) {}

    private final String name;
    private final List<Json> arguments;
    private final boolean droppable;
    private final long offset;
    private final boolean kept;
    private volatile @Nullable Encoding encodings;

    public Event(String name, List<Json> arguments, boolean droppable) {
        this(name, arguments, droppable, 0, false);
    }

    private Event(String name, List<Json> arguments, boolean droppable, long offset, boolean kept) {
        this.offset = offset;
        this.kept = kept;
        this.name = name;
        this.arguments = arguments;
        this.droppable = droppable;
    }

    public String name() {
        return name;
    }

    public List<Json> arguments() {
        return arguments;
    }

    public boolean isDroppable() {
        return droppable;
    }

    /** Where a client that got this event resumes from. 0 in a namespace without recovery. */
    public long offset() {
        return offset;
    }

    /** The offset as clients get it, or null if there is none. */
    public @Nullable String offsetText() {
        return offset == 0 ? null : String.valueOf(offset);
    }

    /** Whether the offset is this event's own, and not merely the latest. */
    public boolean isKept() {
        return kept;
    }

    public Event at(long position, boolean own) {
        return new Event(name, arguments, droppable, position, own);
    }

    public int size() {
        int size = name.length();
        for (int i = 0; i < arguments.size(); i++) {
            size += arguments.get(i).size();
        }
        return size;
    }

    /** This event in a format. An event belongs to one namespace, so that is not part of the cache's key. */
    public Frame frames(Encoder encoder, String namespace) {
        Encoding encoding = find(encoder);
        return (encoding == null ? encode(encoder, namespace) : encoding).frames;
    }

    private @Nullable Encoding find(Encoder encoder) {
        Encoding encoding = encodings;
        while (encoding != null && encoding.encoder != encoder) {
            encoding = encoding.next;
        }
        return encoding;
    }

    private synchronized Encoding encode(Encoder encoder, String namespace) {
        Encoding encoding = find(encoder);
        if (encoding == null) {
            Frame frames = encoder.encode(this, namespace);
            encoding = new Encoding(encoder, droppable ? frames.asDroppable() : frames, encodings);
            encodings = encoding;
        }
        return encoding;
    }
}
