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

    /** Tells a client that asks that the server has taken it out of a topic. */
    public static final String UNSUBSCRIBED = "patchbay:unsubscribed";

    /** Wraps an event and its {@link #topics}, where the wire has no place beside it. */
    public static final String WITH_TOPICS = "patchbay:event";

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
    private final List<String> topics;
    private volatile @Nullable Encoding encodings;

    /** The last result of {@link #via}. Recipients come room by room, so the next one mostly has the same topics. */
    private volatile @Nullable Event lastVia;

    public Event(String name, List<Json> arguments, boolean droppable) {
        this(name, arguments, droppable, 0, false, List.of());
    }

    private Event(
            String name, List<Json> arguments, boolean droppable, long offset, boolean kept, List<String> topics) {
        this.topics = topics;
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
        return new Event(name, arguments, droppable, position, own, topics);
    }

    /** The recipient's topics by which this event chose it. Empty for a client that has not asked to know. */
    public List<String> topics() {
        return topics;
    }

    /** The same as a JSON array, or null if there are none. */
    public @Nullable Json topicsIfAny() {
        return topics.isEmpty()
                ? null
                : Json.array(topics.stream().map(Json::of).toList());
    }

    /** This event for the clients that it chose by these topics. */
    public Event via(List<String> chosenBy) {
        if (chosenBy.isEmpty()) {
            return this;
        }
        Event variant = lastVia;
        if (variant == null || !variant.topics.equals(chosenBy)) {
            variant = new Event(name, arguments, droppable, offset, kept, chosenBy);
            lastVia = variant;
        }
        return variant;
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
