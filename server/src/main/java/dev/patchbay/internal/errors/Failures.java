package dev.patchbay.internal.errors;

import dev.patchbay.Refusal;
import dev.patchbay.RequestInfo;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.Unavailable;
import dev.patchbay.internal.model.Values;
import dev.patchbay.internal.model.WrongShape;
import dev.patchbay.internal.wire.Json;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one place where an exception becomes what a caller is told. Thread-safe. */
public final class Failures {
    private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

    private final Map<Class<?>, Function<Throwable, Refusal>> mappers;
    private final Values values;

    public Failures(Map<Class<?>, Function<Throwable, Refusal>> mappers, Values values) {
        this.mappers = mappers;
        this.values = values;
    }

    public Failure of(Refusal refusal) {
        Failure.Kind kind = refusal instanceof WrongShape
                ? Failure.Kind.WRONG_SHAPE
                : refusal instanceof Unavailable ? Failure.Kind.UNAVAILABLE : Failure.Kind.REFUSED;
        Json parameters = refusal.parameters().isEmpty() ? Json.EMPTY_OBJECT : values.json(refusal.parameters());
        return new Failure(kind, refusal.code(), refusal.getMessage(), parameters);
    }

    /** Maps or logs an exception. The source says in the log what threw, such as "the handler for 'say'". */
    public Failure of(Throwable wrapped, String source) {
        return of(wrapped, source, List::of);
    }

    /** The same for code that had a request, whose token is kept out of the log. */
    public Failure of(Throwable wrapped, String source, RequestInfo request) {
        return of(wrapped, source, () -> tokensOf(request));
    }

    /** Every form in which the request may have a token. */
    public static List<String> tokensOf(RequestInfo request) {
        List<String> tokens = new ArrayList<>();
        Stream.of("authorization", "cookie")
                .map(request::header)
                .filter(Objects::nonNull)
                .forEach(tokens::add);
        try {
            Stream.ofNullable(request.token()).forEach(tokens::add);
        } catch (Refusal brokenQuery) {
            return tokens;
        }
        return tokens;
    }

    public Failure of(Throwable wrapped, String source, Supplier<List<String>> secrets) {
        Throwable thrown = Futures.cause(wrapped);
        try {
            Refusal refusal = thrown instanceof Refusal own ? own : map(thrown);
            if (refusal != null) {
                return of(refusal);
            }
        } catch (Throwable inMapping) {
            if (inMapping != thrown) {
                thrown.addSuppressed(inMapping);
            }
        }
        String id = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt());
        LOG.error("Error {} in {}", id, source, LogSafe.of(thrown, secrets.get()));
        return new Failure(Failure.Kind.UNEXPECTED, 500, "internal error (id " + id + ")", Json.EMPTY_OBJECT);
    }

    private @Nullable Refusal map(Throwable thrown) {
        for (Class<?> type = thrown.getClass(); type != null; type = type.getSuperclass()) {
            Function<Throwable, Refusal> mapper = mappers.get(type);
            if (mapper != null) {
                return mapper.apply(thrown);
            }
        }
        return null;
    }
}
