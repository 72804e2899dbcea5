package dev.patchbay.internal.dialect.sockrpc;

import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A message from a client, and the answers to it.
 *
 * @param type {@link MessageType#BASIC} if the message's own is unknown
 */
record Message(MessageType type, Map<String, Json> fields, int size) {
    private static final List<String> ECHOED = List.of("id", "cmd", "topic", "method", "path", "moduleURI", "seshKey");

    /** A message that breaks the protocol. */
    static final class Malformed extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Malformed(String cause) {
            super(cause, null, false, false);
        }
    }

    /** A string field, or null. The authors' Go types write an unused field as an empty string or null. */
    @Nullable
    String optional(String field) {
        Json value = fields.getOrDefault(field, Json.NULL);
        if (!value.is(Json.Kind.STRING) && !value.is(Json.Kind.NULL)) {
            throw new Malformed(
                    "'" + field + "' must be a string, not " + value.kind().phrase());
        }
        return value.is(Json.Kind.NULL) || value.textSize() == 2 ? null : value.string();
    }

    String required(String field) {
        String value = optional(field);
        if (value == null) {
            throw new Malformed("a message of type " + type.number + " needs '" + field + "'");
        }
        return value;
    }

    Json payload() {
        return fields.getOrDefault("payload", Json.NULL);
    }

    /** The start of a message about this one. */
    JsonBuilder about(MessageType as, int status) {
        JsonBuilder message = as.message(status);
        ECHOED.forEach(field -> message.put(field, fields.get(field)));
        return message;
    }

    JsonBuilder success(Json payload) {
        return about(type.answer(false), Status.OK).put("payload", payload);
    }

    JsonBuilder failure(int status, String cause, Json payload) {
        return about(type.answer(true), status)
                .put("errors", Json.array(List.of(Json.of(cause))))
                .put("payload", payload);
    }

    Json failure(int status, String cause) {
        return failure(status, cause, Json.EMPTY_OBJECT).build();
    }

    Json failure(Failure failure) {
        return failed(failure).build();
    }

    JsonBuilder failed(Failure failure) {
        Json payload =
                Json.object().put("parameters", failure.parametersIfAny()).build();
        return failure(Status.of(failure), failure.message(), payload);
    }

    /** The answer that carries a handler's value. */
    JsonBuilder response(Json value) {
        return success(Json.object().put("response", value).build());
    }

    /** A report on a call that goes on. */
    Json status(Json payload) {
        return about(MessageType.STATUS, Status.OK).put("payload", payload).build();
    }

    /** Stands in where there is no readable message to answer. */
    static Message none() {
        return new Message(MessageType.BASIC, Map.of(), 0);
    }
}
