package dev.patchbay.client.internal;

import static java.util.Objects.requireNonNullElse;

import dev.patchbay.client.EventName;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;

/** Turns the methods of an interface into calls. */
final class ApiProxy implements InvocationHandler {
    private final Class<?> api;
    private final LiveScope scope;

    private ApiProxy(Class<?> api, LiveScope scope) {
        this.api = api;
        this.scope = scope;
    }

    static <T> T create(Class<T> api, LiveScope scope) {
        return api.cast(Proxy.newProxyInstance(api.getClassLoader(), new Class<?>[] {api}, new ApiProxy(api, scope)));
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] given) throws Throwable {
        @Nullable Object[] arguments = given == null ? new Object[0] : given;
        Class<?> owner = method.getDeclaringClass();
        if (owner == Object.class) {
            return switch (method.getName()) {
                case "equals" -> proxy == arguments[0];
                case "hashCode" -> System.identityHashCode(proxy);
                default -> "a proxy for " + api.getName();
            };
        } else if (method.isDefault()) {
            // InvocationHandler.invokeDefault would refuse an interface that is not public.
            return MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
                    .unreflectSpecial(method, owner)
                    .asFixedArity()
                    .bindTo(proxy)
                    .invokeWithArguments(arguments);
        }
        JavaType result = resolve(method, method.getGenericReturnType());
        if (result.isTypeOrSuperTypeOf(CompletableFuture.class) && !result.isJavaLangObject()) {
            return prepare(method, arguments).sendFor(result.containedTypeOrUnknown(0));
        } else if (scope.dialer.loop.isCurrent()) {
            throw new IllegalStateException(
                    "a listener cannot wait for its own connection: let " + method.getName() + "() return a future");
        }
        return await(prepare(method, arguments).sendFor(result));
    }

    @SuppressWarnings("unchecked") // Progress is bound to the type that the consumer declares.
    private CallBuilder prepare(Method method, @Nullable Object[] arguments) {
        int progressAt = List.of(method.getParameterTypes()).indexOf(Consumer.class);
        Object[] sent = IntStream.range(0, arguments.length)
                .filter(index -> index != progressAt)
                .mapToObj(index -> arguments[index])
                .toArray();
        EventName name = method.getAnnotation(EventName.class);
        CallBuilder call = scope.prepare(name == null ? method.getName() : name.value(), sent);
        if (progressAt >= 0 && arguments[progressAt] instanceof Consumer<?> listener) {
            JavaType consumer = resolve(method, method.getGenericParameterTypes()[progressAt]);
            call.reportTo(consumer.containedTypeOrUnknown(0), (Consumer<Object>) listener);
        }
        return call;
    }

    private JavaType resolve(Method method, Type type) {
        return scope.dialer.settings.values().resolve(type, api, method.getDeclaringClass());
    }

    private static @Nullable Object await(CompletableFuture<?> reply) throws Throwable {
        try {
            return reply.get();
        } catch (ExecutionException failed) {
            throw requireNonNullElse(failed.getCause(), failed);
        } catch (InterruptedException interrupted) {
            reply.cancel(false);
            Thread.currentThread().interrupt();
            throw new CancellationException("the thread was interrupted");
        }
    }
}
