package dev.patchbay.internal.config.handlers;

import dev.patchbay.Arguments;
import dev.patchbay.Call;
import dev.patchbay.Client;
import dev.patchbay.DisconnectReason;
import dev.patchbay.Handshake;
import dev.patchbay.Namespace;
import dev.patchbay.Refusal;
import dev.patchbay.Task;
import dev.patchbay.User;
import dev.patchbay.internal.config.support.Seal;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Decides where each parameter of a controller's method gets its value. */
public final class Injection {
    /** A handler, with the types of the parameters that come from the event. */
    record Plan(List<Type> bound, HandlerSettings.Body body) {}

    /** A connect or disconnect hook. */
    interface Hook {
        void run(Client client, @Nullable DisconnectReason reason) throws Exception;
    }

    private static final Map<Class<?>, Function<Client, ?>> FROM_CLIENT = Map.of(
            Client.class, client -> client, Namespace.class, Client::namespace, Handshake.class, Client::handshake);

    private final Seal seal;
    private final Map<Class<?>, Emitters> emitters;
    private final Map<Class<?>, Function<Call, ?>> helpers = new HashMap<>(Map.<Class<?>, Function<Call, ?>>of(
            Call.class, call -> call, Task.class, call -> call, Arguments.class, Call::arguments));

    public Injection(Seal seal, Map<Class<?>, Emitters> emitters) {
        this.seal = seal;
        this.emitters = emitters;
    }

    public void addHelper(Class<?> type, Function<Call, ?> factory) {
        if (fromClient(type) != null || helpers.putIfAbsent(type, factory) != null) {
            throw new IllegalArgumentException(type.getName() + " is injected already: give the helper its own type");
        }
    }

    Plan handler(ControllerMethod method) {
        List<Type> bound = new ArrayList<>();
        List<BiFunction<Call, Object[], ?>> sources = new ArrayList<>();
        for (java.lang.reflect.Parameter parameter : method.method().getParameters()) {
            Function<Call, ?> helper = helpers.get(parameter.getType());
            Function<Client, ?> ofClient = fromClient(parameter.getType());
            int index = bound.size();
            if (helper != null) {
                sources.add((call, arguments) -> helper.apply(call));
            } else if (ofClient != null) {
                sources.add((call, arguments) -> ofClient.apply(call.client()));
            } else {
                bound.add(parameter.getParameterizedType());
                sources.add((call, arguments) -> arguments[index]);
            }
        }
        return new Plan(
                bound,
                (call, arguments) -> method.invoke(sources.stream()
                        .map(source -> source.apply(call, arguments))
                        .toArray()));
    }

    Hook hook(ControllerMethod method, boolean hasReason) {
        List<BiFunction<Client, @Nullable DisconnectReason, ?>> sources = new ArrayList<>();
        // Emitters may be declared by a later namespace.
        seal.beforeClosing(() -> {
            for (Class<?> type : method.parameterTypes()) {
                Function<Client, ?> ofClient = fromClient(type);
                if (ofClient != null) {
                    sources.add((client, reason) -> ofClient.apply(client));
                } else if (hasReason && type == DisconnectReason.class) {
                    sources.add((client, reason) -> reason);
                } else {
                    throw method.cannotTake(type);
                }
            }
        });
        return (client, reason) -> method.invoke(
                sources.stream().map(source -> source.apply(client, reason)).toArray());
    }

    private @Nullable Function<Client, ?> fromClient(Class<?> type) {
        if (User.class.isAssignableFrom(type)) {
            // Never bound to the payload, which would let a client say who it is.
            return client -> {
                if (!type.isInstance(client.user())) {
                    throw new Refusal(403, "this needs another kind of user");
                }
                return client.user();
            };
        }
        return emitters.containsKey(type) ? client -> client.emitters(type) : FROM_CLIENT.get(type);
    }
}
