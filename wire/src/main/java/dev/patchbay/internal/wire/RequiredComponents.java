package dev.patchbay.internal.wire;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.lang.annotation.Annotation;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.introspect.NopAnnotationIntrospector;
import tools.jackson.databind.module.SimpleModule;

/**
 * Makes a record's components required, so that a missing field is the sender's error and not a null in a handler. A
 * component is optional if it is {@code @Nullable} or an {@code Optional}.
 */
public final class RequiredComponents extends SimpleModule {
    private static final long serialVersionUID = 1L;

    RequiredComponents() {
        super("patchbay-required-components");
    }

    /** Whether a sender may leave this component out. Any library's {@code @Nullable} counts. */
    public static boolean isOptional(RecordComponent component) {
        Class<?> type = component.getType();
        return type == Object.class
                || type.getName().startsWith("java.util.Optional")
                || hasNullable(component.getAnnotatedType().getAnnotations())
                || hasNullable(component.getAccessor().getAnnotations());
    }

    private static boolean hasNullable(Annotation[] annotations) {
        return Arrays.stream(annotations)
                .anyMatch(annotation ->
                        annotation.annotationType().getSimpleName().equals("Nullable"));
    }

    @Override
    public void setupModule(SetupContext context) {
        super.setupModule(context);
        context.appendAnnotationIntrospector(new Introspector());
    }

    private static final class Introspector extends NopAnnotationIntrospector {
        private static final long serialVersionUID = 1L;

        @Override
        public JsonSetter.Value findSetterInfo(MapperConfig<?> config, Annotated annotated) {
            boolean required = annotated instanceof AnnotatedParameter parameter && isRequired(parameter);
            return required ? JsonSetter.Value.forValueNulls(Nulls.FAIL) : JsonSetter.Value.empty();
        }

        private static boolean isRequired(AnnotatedParameter parameter) {
            RecordComponent[] components = parameter.getDeclaringClass().getRecordComponents();
            AnnotatedMember creator = parameter.getOwner();
            return components != null
                    && creator.getMember() instanceof java.lang.reflect.Constructor<?> constructor
                    && constructor.getParameterCount() == components.length
                    && !isOptional(components[parameter.getIndex()]);
        }
    }
}
