package dev.patchbay.internal.dialect.sockrpc;

import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fourteen kinds of message. */
enum MessageType {
    HELLO(0x00),
    SESSION_START(0x01),
    SESSION_END(0x04),
    CALL(0x20),
    STATUS(0x22),
    SUBSCRIBE(0x30),
    PUBLISH(0x31),
    UNSUBSCRIBE(0x32),
    HTTP(0x40),
    BYTES_START(0xb0),
    BYTES_END(0xb4),
    SESSION_START_ERROR(0xe0),
    SESSION_END_ERROR(0xe1),
    BASIC(0xff);

    private static final Map<String, MessageType> BY_NUMBER =
            Stream.of(values()).collect(Collectors.toMap(type -> String.valueOf(type.number), type -> type));

    final int number;

    MessageType(int number) {
        this.number = number;
    }

    static @Nullable MessageType of(Json number) {
        return BY_NUMBER.get(number.toString());
    }

    /** The start of a message of this type. */
    JsonBuilder message(int status) {
        return Json.object().put("messageType", number).put("statusCode", status);
    }

    /** The type of the final answer to a request of this type. It is never one that a client would not settle on. */
    MessageType answer(boolean failed) {
        return switch (this) {
            case SESSION_START -> failed ? SESSION_START_ERROR : this;
            case SESSION_END -> failed ? SESSION_END_ERROR : this;
            case BYTES_START -> BYTES_END;
            case STATUS, PUBLISH, SESSION_START_ERROR, SESSION_END_ERROR -> BASIC;
            default -> this;
        };
    }
}
