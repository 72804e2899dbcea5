package dev.patchbay.client.internal.link;

import dev.patchbay.client.ClientException;
import dev.patchbay.internal.wire.Json;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Something to send, and its outcome. Whoever makes it fills it in; once it is submitted, the loop owns it. */
public final class Message {
    /** Roughly what the objects of a message cost, so that many tiny ones are bounded too. */
    private static final int OVERHEAD_BYTES = 256;

    /** What a message asks for. The last three exist on sock-rpc only. */
    public enum Kind {
        CALL,
        EMIT,
        SUBSCRIBE,
        UNSUBSCRIBE,
        HTTP,
        SESSION_START,
        SESSION_END
    }

    public final Kind kind;

    /** The event, the topic or the path. */
    public final String name;

    public final List<Json> arguments;
    public final Promise<Json> outcome;

    public long id;
    public Duration timeout;
    public @Nullable Json options;
    public @Nullable String key;
    public @Nullable Consumer<Json> progress;
    public boolean cancellable;
    public @Nullable String module;
    public @Nullable InputStream upload;
    public @Nullable OutputStream download;

    /** Members that the dialect adds to its frame as they are. */
    public Map<String, Json> extras = Map.of();

    /** Whether the server is through with the message, so that there is nothing left to cancel. */
    public boolean isAnswered;

    private Supplier<@Nullable ClientException> lastFailure = () -> null;

    public Message(Kind kind, String name, List<Json> arguments, Loop loop, Duration timeout) {
        this.kind = kind;
        this.name = name;
        this.arguments = arguments;
        this.outcome = new Promise<>(loop);
        this.timeout = timeout;
    }

    public long weight() {
        long optionBytes = options == null ? 0 : options.size();
        return OVERHEAD_BYTES
                + optionBytes
                + arguments.stream().mapToLong(Json::size).sum();
    }

    /** The arguments for a dialect that has room for one, or null if there are none. */
    public @Nullable Json argument() {
        return arguments.isEmpty() ? null : Values.single(arguments);
    }

    public boolean hasStreams() {
        return upload != null || download != null;
    }

    /** Starts the time-out, whose cause will be why the connection is down, if it is. */
    public void startClock(Supplier<@Nullable ClientException> lastFailure) {
        this.lastFailure = lastFailure;
        restartClock();
    }

    public void restartClock() {
        outcome.expireAfter(timeout, () -> {
            String problem = "'" + name + "' timed out after " + timeout.toMillis() + " ms";
            return new ClientException(ClientException.Kind.TIMEOUT, problem, lastFailure.get());
        });
    }

    public void report(Json value) {
        if (outcome.isDone()) {
            return;
        }
        restartClock();
        try {
            if (progress != null) {
                progress.accept(value);
            }
        } catch (RuntimeException thrown) {
            giveUp(Failures.typed(thrown, ClientException.Kind.CALLBACK, "the progress listener failed"));
        }
    }

    public void reply(Json value) {
        isAnswered = true;
        outcome.complete(value);
    }

    public void refuse(ClientException refusal) {
        isAnswered = true;
        outcome.completeExceptionally(refusal);
    }

    /** Fails the message on this side, from any thread. If the server has it, it is cancelled there. */
    public void giveUp(ClientException failure) {
        outcome.completeExceptionally(failure);
    }
}
