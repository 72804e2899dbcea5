package dev.patchbay;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a controller's method {@code users} answer the event {@code loadUsers}. A caller that wants no reply gets the
 * event {@code users} instead, with what it sent and the result under {@code users}. Parameters are as for {@link On}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Getter {
    /** What the event's name begins with. */
    String prefix() default "load";

    /** As {@link HandlerConfig#roles}. With none, every user may call. */
    String[] roles() default {};
}
