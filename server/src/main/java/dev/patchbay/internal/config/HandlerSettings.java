package dev.patchbay.internal.config;

import dev.patchbay.Arguments;
import dev.patchbay.HandlerConfig;
import dev.patchbay.Task;
import java.lang.reflect.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One declared handler, whichever of the API's shapes it was written in. */
public final class HandlerSettings implements HandlerConfig {
    /** What a handler returns when it has no value to give, which is not the same as null. */
    public static final Object NO_VALUE = Arguments.of();

    /** Where a handler runs. */
    public enum Mode {
        IN_ORDER,
        INLINE,
        TASK
    }

    /** The handler, given one bound value for each of its parameters. */
    @FunctionalInterface
    public interface Body {
        @Nullable
        Object run(Task call, Object[] arguments) throws Exception;
    }

    private final Seal seal;
    private final String event;
    private final List<Type> parameters;
    private final Body body;
    private Mode mode;

    HandlerSettings(Seal seal, String event, Mode mode, List<Type> parameters, Body body) {
        this.seal = seal;
        this.event = event;
        this.mode = mode;
        this.parameters = parameters;
        this.body = body;
    }

    @Override
    public HandlerConfig inline() {
        seal.checkOpen();
        if (mode == Mode.TASK) {
            throw new IllegalArgumentException(
                    "the task '" + event + "' cannot be inline: remove inline(), or declare it with reply()");
        }
        mode = Mode.INLINE;
        return this;
    }

    public String event() {
        return event;
    }

    public Mode mode() {
        return mode;
    }

    public List<Type> parameters() {
        return parameters;
    }

    public Body body() {
        return body;
    }
}
