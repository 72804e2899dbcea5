package dev.patchbay.client;

import tools.jackson.core.type.TypeReference;

/** A valid JSON value that has not been bound. It may be an argument, a reply or a field at any depth. */
public interface Payload {
    /**
     * Binds the value. Null fits only {@code Object} and types such as {@code Optional}.
     *
     * @throws ClientException that names the field, if the value does not fit
     */
    <T> T as(Class<T> type);

    /** Binds the value to a generic type. */
    <T> T as(TypeReference<T> type);

    /** Whether the value is JSON's null. */
    boolean isNull();

    /** The JSON text, with binary data as base64 strings. */
    String json();
}
