package dev.patchbay;

import java.time.Duration;
import tools.jackson.core.type.TypeReference;

/** The options of one handler. */
public interface HandlerConfig {
    /**
     * Runs the handler and its middleware on the event loop, which saves two thread hand-offs. They must never block.
     * A call that finds earlier ones of its client unfinished still waits its turn.
     */
    HandlerConfig inline();

    /** Refuses, with code 403, a user who has none of these roles. */
    HandlerConfig roles(String... anyOf);

    /** Refuses, with code 429, a client's calls of this event beyond so many in a period. */
    HandlerConfig rateLimit(int calls, Duration period);

    /** Declares the reply's type, for generated types and {@link NamespaceConfig#describeApi}. */
    HandlerConfig returns(Class<?> type);

    /** Declares a generic reply type. */
    HandlerConfig returns(TypeReference<?> type);

    /** Declares the type of a task's progress, for generated types. */
    HandlerConfig progress(Class<?> type);

    /** Declares a generic progress type. */
    HandlerConfig progress(TypeReference<?> type);
}
