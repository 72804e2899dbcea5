package dev.patchbay.client;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Names the handler that a method of a {@linkplain Scope#proxy proxy} calls, where Java cannot spell that name. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface EventName {
    /** The name, such as {@code todos:add}. */
    String value();
}
