package dev.patchbay;

import org.jspecify.annotations.Nullable;

/**
 * The shapes of the lambdas that {@link NamespaceConfig} takes. What they throw goes to the caller: a {@link Refusal}
 * as it is, and anything else as {@link AppConfig#mapException} says.
 */
public final class Handlers {
    private Handlers() {}

    /** Handles an event. */
    @FunctionalInterface
    public interface On {
        void handle(Call call) throws Exception;
    }

    /** Handles an event with one argument. */
    @FunctionalInterface
    public interface On1<A> {
        void handle(Call call, A argument) throws Exception;
    }

    /** Handles an event with two arguments. */
    @FunctionalInterface
    public interface On2<A, B> {
        void handle(Call call, A first, B second) throws Exception;
    }

    /** Answers a call. */
    @FunctionalInterface
    public interface Reply<C extends Call> {
        @Nullable
        Object handle(C call) throws Exception;
    }

    /** Answers a call with one argument. */
    @FunctionalInterface
    public interface Reply1<C extends Call, A> {
        @Nullable
        Object handle(C call, A argument) throws Exception;
    }

    /** Answers a call with two arguments. */
    @FunctionalInterface
    public interface Reply2<C extends Call, A, B> {
        @Nullable
        Object handle(C call, A first, B second) throws Exception;
    }
}
