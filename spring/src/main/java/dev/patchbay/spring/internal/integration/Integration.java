package dev.patchbay.spring.internal.integration;

import dev.patchbay.internal.config.AppSettings;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** What an optional library adds. Only the implementation names that library's classes. */
public interface Integration {
    /** Runs once the application has declared its namespaces, and before its controllers' handlers are added. */
    void complete(AppSettings settings);

    /** Runs before a controller's method, and refuses by throwing. */
    default void checkCall(Object bean, Method method, @Nullable Object[] arguments) {}
}
