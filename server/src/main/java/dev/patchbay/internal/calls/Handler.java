package dev.patchbay.internal.calls;

import dev.patchbay.Client;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Payload;
import dev.patchbay.Refusal;
import dev.patchbay.Task;
import dev.patchbay.User;
import dev.patchbay.internal.config.handlers.HandlerSettings;
import dev.patchbay.internal.config.handlers.Roles;
import dev.patchbay.internal.model.Values;
import dev.patchbay.internal.model.WrongShape;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.ShapeException;
import java.lang.reflect.Type;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.exc.InvalidDefinitionException;

/** Binds a call's arguments and runs the application's code, inside its middleware. Immutable. */
public final class Handler {
    /** The server's own work, on one string such as a topic. */
    public interface BuiltIn {
        void run(Client client, String argument) throws Exception;
    }

    final String name;

    /** Whether it acts on the calling client alone, so that an earlier attempt's outcome cannot stand for it. */
    final boolean ignoresKeys;

    private final HandlerSettings.Mode mode;

    final @Nullable RateLimiter rateLimiter;

    private final @Nullable Roles roles;
    private final HandlerSettings.Body body;
    private final List<NamespaceConfig.Middleware> middleware;
    private final Values values;

    /** Null where the parameter is a {@link Payload}, which stays bytes. */
    private final @Nullable ObjectReader[] readers;

    public Handler(HandlerSettings declared, List<NamespaceConfig.Middleware> middleware, CallContext context) {
        this(declared, middleware, context, false);
    }

    private Handler(
            HandlerSettings declared,
            List<NamespaceConfig.Middleware> middleware,
            CallContext context,
            boolean ignoresKeys) {
        this.ignoresKeys = ignoresKeys;
        List<Type> parameters = declared.parameters();
        this.name = declared.event();
        this.mode = declared.mode();
        this.rateLimiter = RateLimiter.of(declared.rate(), "'" + name + "'", context.limits());
        this.roles = declared.requiredRoles();
        this.body = declared.body();
        this.middleware = middleware;
        this.values = context.values();
        this.readers = new ObjectReader[parameters.size()];
        for (int i = 0; i < readers.length; i++) {
            readers[i] = parameters.get(i) == Payload.class ? null : checkedReader(name, parameters.get(i), values);
        }
    }

    public static Handler builtIn(String name, CallContext context, BuiltIn body) {
        HandlerSettings.Body run = (call, arguments) -> {
            body.run(call.client(), (String) arguments[0]);
            return true;
        };
        return new Handler(
                HandlerSettings.builtIn(name, HandlerSettings.Mode.IN_ORDER, List.of(String.class), run),
                List.of(),
                context,
                true);
    }

    public boolean isTask() {
        return mode == HandlerSettings.Mode.TASK;
    }

    public boolean isInline() {
        return mode == HandlerSettings.Mode.INLINE;
    }

    /** Throws a {@link Refusal} unless the user may call this. */
    void authorize(User user) {
        if (roles != null && !roles.heldBy(user)) {
            throw new Refusal(403, "'" + name + "' needs one of the roles " + new TreeSet<>(roles.anyOf()));
        }
    }

    @Nullable
    Object run(Task call, Invocation invocation) throws Exception {
        return runFrom(0, call, invocation);
    }

    private @Nullable Object runFrom(int layer, Task call, Invocation invocation) throws Exception {
        return layer < middleware.size()
                ? middleware.get(layer).handle(call, () -> runFrom(layer + 1, call, invocation))
                : body.run(call, bind(invocation));
    }

    private Object[] bind(Invocation invocation) {
        List<Json> given = invocation.arguments();
        if (readers.length > 1
                && invocation.packsArguments()
                && !given.isEmpty()
                && given.get(0).is(Json.Kind.ARRAY)) {
            given = given.get(0).elements();
        }
        Object[] bound = new Object[readers.length];
        for (int i = 0; i < bound.length; i++) {
            Json argument = i < given.size() ? given.get(i) : Json.NULL;
            ObjectReader reader = readers[i];
            try {
                bound[i] = reader == null
                        ? values.payload(argument)
                        : values.binder().read(argument, reader);
            } catch (ShapeException mismatch) {
                String problem = i < given.size()
                        ? mismatch.getMessage()
                        : mismatch.getMessage().replace("got null", "got nothing");
                throw new WrongShape("argument " + (i + 1) + " of '" + invocation.event() + "': " + problem);
            }
        }
        return bound;
    }

    /** Binds an empty object once, so that a type which nothing can be bound to fails at start-up. */
    private static ObjectReader checkedReader(String name, Type type, Values values) {
        ObjectReader reader = values.binder().readerFor(type);
        try {
            values.binder().read(Json.EMPTY_OBJECT, reader);
        } catch (InvalidDefinitionException unbindable) {
            throw new IllegalArgumentException(
                    "the handler for '" + name + "' takes " + type.getTypeName()
                            + ", which JSON cannot be bound to: use a record, or give it a Jackson creator",
                    unbindable);
        } catch (RuntimeException emptyObjectDoesNotFit) {
            return reader;
        }
        return reader;
    }
}
