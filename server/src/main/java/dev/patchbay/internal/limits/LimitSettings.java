package dev.patchbay.internal.limits;

import dev.patchbay.Limits;
import dev.patchbay.Refusal;
import dev.patchbay.internal.wire.WireException;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** The limits in force, and the one place that words their refusals. */
@SuppressWarnings("EnumOrdinal") // An array, because every message reads several limits.
public final class LimitSettings implements Limits {
    /** Jackson stops at 500 levels, and dialects wrap a payload in a few of their own. */
    private static final int DEEPEST_JSON = 400;

    private final long[] values =
            Arrays.stream(Limit.values()).mapToLong(limit -> limit.byDefault).toArray();
    private final LongAdder[] timesExceeded =
            Stream.generate(LongAdder::new).limit(values.length).toArray(LongAdder[]::new);
    private final MemoryBudget memory = new MemoryBudget(this::memoryBytes);
    private final Runnable checkOpen;

    /** {@code checkOpen} throws once the limits may no longer change. */
    public LimitSettings(Runnable checkOpen) {
        this.checkOpen = checkOpen;
    }

    public int get(Limit limit) {
        return (int) Math.min(values[limit.ordinal()], Integer.MAX_VALUE);
    }

    /** The one limit that may be more than an int. */
    public long memoryBytes() {
        return values[Limit.MEMORY_BYTES.ordinal()];
    }

    /** What is in use of {@link #memoryBytes()}. */
    public MemoryBudget memory() {
        return memory;
    }

    public void count(Limit limit) {
        timesExceeded[limit.ordinal()].increment();
    }

    public long timesExceeded(Limit limit) {
        return timesExceeded[limit.ordinal()].sum();
    }

    /** Counts that a limit was passed, and gives the refusal. */
    public Refusal exceeded(Limit limit) {
        count(limit);
        return refusal(limit);
    }

    public Refusal refusal(Limit limit) {
        return new Refusal(
                limit.code, limit.complaint + " (limits." + limit.setting + " is " + values[limit.ordinal()] + ")");
    }

    /** The refusal for bad input, which names the limit if that is what it broke. */
    public Refusal explain(WireException bad) {
        return switch (bad.fault()) {
            case TOO_LARGE -> exceeded(Limit.MESSAGE_BYTES);
            case TOO_DEEP -> exceeded(Limit.JSON_DEPTH);
            case TOO_MANY_ATTACHMENTS -> exceeded(Limit.ATTACHMENTS);
            case NO_ROOM -> exceeded(Limit.MEMORY_BYTES);
            case MALFORMED, NOT_UTF8 -> new Refusal(bad.getMessage());
        };
    }

    /**
     * Checks the name of an event, room or namespace, which often is a client's text. Without control characters it
     * cannot break a line in a log or an event stream, nor pass for one of the hub's own keys.
     *
     * @param what such as "a room"
     */
    public String checkName(String what, String name) {
        if (name.length() > get(Limit.NAME_LENGTH)) {
            throw exceeded(Limit.NAME_LENGTH);
        }
        if (name.isEmpty()) {
            throw new Refusal("the name of " + what + " is empty");
        }
        for (int i = 0; i < name.length(); ) {
            int codePoint = name.codePointAt(i);
            if (Character.isISOControl(codePoint)
                    || (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE)) {
                throw new Refusal("the name of " + what + " holds a control character or half a surrogate pair");
            }
            i += Character.charCount(codePoint);
        }
        return name;
    }

    @Override
    public Limits messageBytes(int bytes) {
        return set(Limit.MESSAGE_BYTES, bytes);
    }

    @Override
    public Limits jsonDepth(int levels) {
        if (levels > DEEPEST_JSON) {
            throw new IllegalArgumentException("limits.jsonDepth can be at most " + DEEPEST_JSON + ", not " + levels);
        }
        return set(Limit.JSON_DEPTH, levels);
    }

    @Override
    public Limits attachments(int count) {
        return set(Limit.ATTACHMENTS, count);
    }

    @Override
    public Limits batchLength(int count) {
        return set(Limit.BATCH_LENGTH, count);
    }

    @Override
    public Limits storedBytes(int bytes) {
        return set(Limit.STORED_BYTES, bytes);
    }

    @Override
    public Limits memoryBytes(long bytes) {
        return set(Limit.MEMORY_BYTES, bytes);
    }

    @Override
    public Limits nameLength(int characters) {
        return set(Limit.NAME_LENGTH, characters);
    }

    @Override
    public Limits roomsPerClient(int count) {
        return set(Limit.ROOMS_PER_CLIENT, count);
    }

    @Override
    public Limits presenceBytes(int bytes) {
        return set(Limit.PRESENCE_BYTES, bytes);
    }

    @Override
    public Limits tasksPerClient(int count) {
        return set(Limit.TASKS_PER_CLIENT, count);
    }

    @Override
    public Limits questionsPerClient(int count) {
        return set(Limit.QUESTIONS_PER_CLIENT, count);
    }

    @Override
    public Limits namespacesPerConnection(int count) {
        return set(Limit.NAMESPACES_PER_CONNECTION, count);
    }

    @Override
    public Limits connections(int count) {
        return set(Limit.CONNECTIONS, count);
    }

    @Override
    public Limits connectionsPerAddress(int count) {
        return set(Limit.CONNECTIONS_PER_ADDRESS, count);
    }

    @Override
    public Limits nodeOutboundBytes(int bytes) {
        return set(Limit.NODE_OUTBOUND_BYTES, bytes);
    }

    @Override
    public Limits inboundBytes(int bytes) {
        return set(Limit.INBOUND_BYTES, bytes);
    }

    @Override
    public Limits outboundBytes(int bytes) {
        return set(Limit.OUTBOUND_BYTES, bytes);
    }

    @Override
    public Limits handshakeTimeout(Duration timeout) {
        return set(Limit.HANDSHAKE_MILLIS, timeout.toMillis());
    }

    private Limits set(Limit limit, long value) {
        checkOpen.run();
        if (value < 1) {
            throw new IllegalArgumentException("limits." + limit.setting + " must be at least 1, not " + value);
        }
        values[limit.ordinal()] = value;
        return this;
    }
}
