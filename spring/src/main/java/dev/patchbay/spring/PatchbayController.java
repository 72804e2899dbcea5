package dev.patchbay.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.stereotype.Component;

/**
 * Makes a class a bean, and that bean a controller: see {@link dev.patchbay.NamespaceConfig#controller}. Several
 * controllers may share a namespace.
 *
 * <pre>
 * &#64;PatchbayController(namespace = "/chat")
 * class Chat {
 *     &#64;On
 *     void say(Call call, &#64;Valid Say say) {
 *         call.to(say.room()).emit("said", say);
 *     }
 * }
 * </pre>
 */
@Component
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface PatchbayController {
    /** The namespace, by name or by pattern. */
    String namespace() default "/";
}
