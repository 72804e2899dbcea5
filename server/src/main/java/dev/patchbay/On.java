package dev.patchbay;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a controller's method a handler. What it returns is the reply.
 *
 * <p>Parameters of the types {@link Call}, {@link Task}, {@link Client}, {@link User}, {@link Namespace} and
 * {@link Arguments}, and of declared helpers and emitters, are injected. The others are bound to the event's arguments,
 * in order. A {@code Task} parameter makes the handler a task.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface On {
    /** The event. The default is the method's name. */
    String value() default "";

    /** As {@link HandlerConfig#inline()}. */
    boolean inline() default false;

    /** As {@link HandlerConfig#roles}. With none, every user may call. */
    String[] roles() default {};
}
