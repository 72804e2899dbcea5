package dev.patchbay.internal.config.handlers;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Stands for a controller that a framework owns. Its annotations are on one class, and its calls go another way. */
public interface ManagedController {
    /** Calls one method, and throws as {@link Method#invoke} does. */
    @FunctionalInterface
    interface Invoker {
        @Nullable
        Object invoke(@Nullable Object[] arguments) throws ReflectiveOperationException;
    }

    /** The class with the annotations. */
    Class<?> type();

    /**
     * How to call one of the annotated methods. It is asked once, at start-up.
     *
     * @throws IllegalArgumentException if the method cannot be reached
     */
    Invoker invokerFor(Method method);
}
