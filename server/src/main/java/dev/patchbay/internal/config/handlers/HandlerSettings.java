package dev.patchbay.internal.config.handlers;

import dev.patchbay.Arguments;
import dev.patchbay.HandlerConfig;
import dev.patchbay.Task;
import dev.patchbay.internal.config.support.Seal;
import dev.patchbay.internal.limits.Rate;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.type.TypeReference;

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
    private Body body;
    private Mode mode;
    private @Nullable Roles roles;
    private @Nullable Rate rate;
    private Type resultType = Object.class;
    private Type progressType = Object.class;

    public HandlerSettings(Seal seal, String event, Mode mode, List<Type> parameters, Body body) {
        this.seal = seal;
        this.event = event;
        this.mode = mode;
        this.parameters = parameters;
        this.body = body;
    }

    /** One of the server's own handlers. */
    public static HandlerSettings builtIn(String name, Mode mode, List<Type> parameters, Body body) {
        return new HandlerSettings(new Seal(), name, mode, parameters, body);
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

    @Override
    public HandlerConfig roles(String... anyOf) {
        seal.checkOpen();
        roles = Roles.of(anyOf);
        return this;
    }

    @Override
    public HandlerConfig rateLimit(int calls, Duration period) {
        seal.checkOpen();
        rate = new Rate(calls, period);
        return this;
    }

    @Override
    public HandlerConfig returns(Class<?> type) {
        return withResult(type);
    }

    @Override
    public HandlerConfig returns(TypeReference<?> type) {
        return withResult(type.getType());
    }

    @Override
    public HandlerConfig progress(Class<?> type) {
        return withProgress(type);
    }

    @Override
    public HandlerConfig progress(TypeReference<?> type) {
        return withProgress(type.getType());
    }

    /** {@code void} for a handler that gives no value, and {@code Object} if it was not declared. */
    public Type resultType() {
        return resultType;
    }

    /** {@code Object} if it was not declared. */
    public Type progressType() {
        return progressType;
    }

    public @Nullable Roles requiredRoles() {
        return roles;
    }

    public @Nullable Rate rate() {
        return rate;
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

    /** Adds a check of the bound arguments, which runs before the handler and refuses by throwing. */
    public void checkArguments(Consumer<Object[]> check) {
        seal.checkOpen();
        Body unchecked = body;
        body = (call, arguments) -> {
            check.accept(arguments);
            return unchecked.run(call, arguments);
        };
    }

    public HandlerSettings withResult(Type type) {
        seal.checkOpen();
        resultType = type;
        return this;
    }

    private HandlerSettings withProgress(Type type) {
        seal.checkOpen();
        if (mode != Mode.TASK) {
            throw new IllegalArgumentException("only a task has progress: declare '" + event + "' with task()");
        }
        progressType = type;
        return this;
    }
}
