package dev.patchbay.types;

import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.AnnotatedWildcardType;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.TypeVariable;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A type as it is spelled in a member of a class. Jackson's own types have lost two things that this keeps: nested
 * {@code @Nullable} marks, and the names of type variables.
 */
record Usage(@Nullable AnnotatedType spelled, Class<?> owner) {
    static final Usage UNKNOWN = new Usage(null, Object.class);

    static Usage of(@Nullable Member member, Class<?> owner) {
        if (member instanceof Method getter) {
            return new Usage(getter.getAnnotatedReturnType(), owner);
        }
        return member instanceof Field field ? new Usage(field.getAnnotatedType(), owner) : UNKNOWN;
    }

    boolean isNullable() {
        return spelled != null && hasNullable(spelled);
    }

    /** The name of the owner's type variable, if that is what stands here. */
    Optional<String> variable() {
        return spelled != null
                        && spelled.getType() instanceof TypeVariable<?> variable
                        && variable.getGenericDeclaration().equals(owner)
                ? Optional.of(variable.getName())
                : Optional.empty();
    }

    Usage argument(int index) {
        AnnotatedType[] arguments = arguments();
        if (index < 0 || index >= arguments.length) {
            return UNKNOWN;
        }
        AnnotatedType argument = arguments[index];
        return new Usage(
                argument instanceof AnnotatedWildcardType wildcard && wildcard.getAnnotatedUpperBounds().length > 0
                        ? wildcard.getAnnotatedUpperBounds()[0]
                        : argument,
                owner);
    }

    /** The elements of an array or a collection, the values of a map, or what an {@code Optional} holds. */
    Usage content() {
        return spelled instanceof AnnotatedArrayType array
                ? new Usage(array.getAnnotatedGenericComponentType(), owner)
                : argument(arguments().length - 1);
    }

    private AnnotatedType[] arguments() {
        return spelled instanceof AnnotatedParameterizedType generic
                ? generic.getAnnotatedActualTypeArguments()
                : new AnnotatedType[0];
    }

    private static boolean hasNullable(AnnotatedElement element) {
        return Stream.of(element.getAnnotations())
                .anyMatch(mark -> mark.annotationType().getSimpleName().equals("Nullable"));
    }
}
