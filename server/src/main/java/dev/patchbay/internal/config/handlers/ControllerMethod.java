package dev.patchbay.internal.config.handlers;

import dev.patchbay.Getter;
import dev.patchbay.On;
import dev.patchbay.OnConnect;
import dev.patchbay.OnCreate;
import dev.patchbay.OnDisconnect;
import java.lang.annotation.Annotation;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** An annotated method, with the way to call it. */
record ControllerMethod(Method method, ManagedController.Invoker invoker) {
    private static final List<Class<? extends Annotation>> ANNOTATIONS =
            List.of(On.class, Getter.class, OnCreate.class, OnConnect.class, OnDisconnect.class);

    /** The annotated methods of an object's class, its superclasses and its interfaces. An override counts once. */
    static List<ControllerMethod> allOf(Object owner) {
        Map<String, Method> bySignature = new TreeMap<>();
        collect(classOf(owner), bySignature);
        bySignature.values().forEach(method -> method.setAccessible(true));
        return bySignature.values().stream()
                .map(method -> new ControllerMethod(method, invokerFor(owner, method)))
                .toList();
    }

    static Class<?> classOf(Object owner) {
        return owner instanceof ManagedController managed ? managed.type() : owner.getClass();
    }

    String name() {
        return method.getName();
    }

    List<Class<?>> parameterTypes() {
        return List.of(method.getParameterTypes());
    }

    <A extends Annotation> @Nullable A annotation(Class<A> type) {
        return method.getAnnotation(type);
    }

    /** What the caller gets: the type inside a stage, if the method returns one. */
    Type resultType() {
        if (!CompletionStage.class.isAssignableFrom(method.getReturnType())) {
            return method.getGenericReturnType();
        }
        return method.getGenericReturnType() instanceof ParameterizedType stage
                ? stage.getActualTypeArguments()[0]
                : Object.class;
    }

    /** Throws what the method throws, unwrapped. */
    @Nullable
    Object invoke(@Nullable Object[] arguments) throws Exception {
        try {
            Object result = invoker.invoke(arguments);
            return method.getReturnType() == void.class ? HandlerSettings.NO_VALUE : result;
        } catch (InvocationTargetException wrapper) {
            throw wrapper.getCause() instanceof Exception thrown ? thrown : wrapper;
        }
    }

    IllegalArgumentException cannotTake(Class<?> type) {
        return new IllegalArgumentException(
                this + " takes a " + type.getSimpleName() + ", which this kind of hook cannot be given: remove it");
    }

    @Override
    public String toString() {
        return method.getDeclaringClass().getSimpleName() + "." + name() + "()";
    }

    private static ManagedController.Invoker invokerFor(Object owner, Method method) {
        return owner instanceof ManagedController managed
                ? managed.invokerFor(method)
                : arguments -> method.invoke(owner, arguments);
    }

    private static void collect(@Nullable Class<?> type, Map<String, Method> bySignature) {
        if (type == null) {
            return;
        }
        for (Method method : type.getDeclaredMethods()) {
            if (!method.isBridge() && ANNOTATIONS.stream().anyMatch(method::isAnnotationPresent)) {
                bySignature.putIfAbsent(method.getName() + Arrays.toString(method.getParameterTypes()), method);
            }
        }
        collect(type.getSuperclass(), bySignature);
        for (Class<?> implemented : type.getInterfaces()) {
            collect(implemented, bySignature);
        }
    }
}
