package dev.patchbay.internal.config.handlers;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Getter;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.On;
import dev.patchbay.OnConnect;
import dev.patchbay.OnCreate;
import dev.patchbay.OnDisconnect;
import dev.patchbay.Task;
import dev.patchbay.internal.config.handlers.HandlerSettings.Mode;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Turns the annotated methods of a controller and its mixins into handlers and hooks. */
public final class Controllers {
    /** Where a method becomes a handler. */
    @FunctionalInterface
    public interface Registry {
        HandlerSettings handle(String event, Mode mode, List<Type> parameters, HandlerSettings.Body body);
    }

    private final NamespaceConfig namespace;
    private final Registry registry;
    private final List<ControllerMethod> methods = new ArrayList<>();

    public Controllers(NamespaceConfig namespace, Registry registry, List<Object> parts) {
        this.registry = registry;
        this.namespace = namespace;
        for (Object part : parts) {
            List<ControllerMethod> own = ControllerMethod.allOf(part);
            if (own.isEmpty()) {
                throw new IllegalArgumentException(
                        ControllerMethod.classOf(part).getName()
                                + " has no annotated method: mark its handlers with @On, and pass an instance");
            }
            checkDistinct(own);
            methods.addAll(own);
        }
    }

    /** Runs the creation hooks, which may declare more. */
    public void create() {
        for (ControllerMethod method : annotated(OnCreate.class)) {
            for (Class<?> type : method.parameterTypes()) {
                if (type != NamespaceConfig.class) {
                    throw method.cannotTake(type);
                }
            }
            Object[] arguments = Collections.nCopies(method.parameterTypes().size(), namespace)
                    .toArray();
            try {
                method.invoke(arguments);
            } catch (RuntimeException own) {
                throw own;
            } catch (Exception checked) {
                throw new IllegalStateException(method + " failed", checked);
            }
        }
    }

    /** Declares the hooks now, so that they keep their place among the namespace's others. */
    public void declareHooks(Injection injection) {
        for (ControllerMethod method : annotated(OnConnect.class)) {
            Injection.Hook hook = injection.hook(method, false);
            namespace.onConnect(client -> hook.run(client, null));
        }
        for (ControllerMethod method : annotated(OnDisconnect.class)) {
            namespace.onDisconnect(injection.hook(method, true)::run);
        }
    }

    /** Runs once everything is declared, when it is known which parameters are injected. */
    public void declareHandlers(Injection injection) {
        Map<String, ControllerMethod> byEvent = new LinkedHashMap<>();
        for (ControllerMethod method : methods) {
            String event = eventOf(method);
            if (event != null) {
                byEvent.put(event, method);
            }
        }
        byEvent.forEach((event, method) -> declare(event, method, injection.handler(method)));
    }

    private void declare(String event, ControllerMethod method, Injection.Plan plan) {
        Mode mode = method.parameterTypes().contains(Task.class) ? Mode.TASK : Mode.IN_ORDER;
        On on = method.annotation(On.class);
        HandlerSettings.Body body = on == null ? asGetter(method.name(), plan.body()) : plan.body();
        HandlerSettings handler =
                registry.handle(event, mode, plan.bound(), body).withResult(method.resultType());
        String[] roles =
                on == null ? requireNonNull(method.annotation(Getter.class)).roles() : on.roles();
        if (roles.length > 0) {
            handler.roles(roles);
        }
        if (on != null && on.inline()) {
            handler.inline();
        }
    }

    private static HandlerSettings.Body asGetter(String name, HandlerSettings.Body getter) {
        return (call, arguments) -> {
            Object result = getter.run(call, arguments);
            if (call.wantsReply()) {
                return result;
            }
            CompletionStage<?> stage =
                    result instanceof CompletionStage<?> own ? own : CompletableFuture.completedFuture(result);
            return stage.thenCompose(value -> {
                Map<Object, @Nullable Object> answer = new LinkedHashMap<>();
                if (call.arguments().get(0).as(Object.class) instanceof Map<?, ?> query) {
                    answer.putAll(query);
                }
                answer.put(name, value);
                return call.client().emit(name, answer);
            });
        };
    }

    private static @Nullable String eventOf(ControllerMethod method) {
        On on = method.annotation(On.class);
        Getter getter = method.annotation(Getter.class);
        String name = method.name();
        if (on != null) {
            return on.value().isEmpty() ? name : on.value();
        }
        return getter == null ? null : getter.prefix() + Character.toUpperCase(name.charAt(0)) + name.substring(1);
    }

    /** A mixin may replace an earlier part's handler, but within one part that is a slip. */
    private static void checkDistinct(List<ControllerMethod> methods) {
        Set<String> events = new HashSet<>();
        for (ControllerMethod method : methods) {
            String event = eventOf(method);
            if (event != null && !events.add(event)) {
                throw new IllegalArgumentException(method + " is a second handler for '" + event + "': rename one");
            }
        }
    }

    private List<ControllerMethod> annotated(Class<? extends Annotation> annotation) {
        return methods.stream()
                .filter(method -> method.annotation(annotation) != null)
                .toList();
    }
}
