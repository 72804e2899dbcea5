package dev.patchbay;

import org.jspecify.annotations.Nullable;

/** Answers an HTTP request. It may block. */
@FunctionalInterface
public interface Route {
    /**
     * Returns a {@link Response}, a string to send as plain text, null for status 204, anything else to send as JSON,
     * or a {@code CompletionStage} of one of those. A {@link Refusal}'s code becomes the status.
     */
    @Nullable
    Object handle(Request request) throws Exception;
}
