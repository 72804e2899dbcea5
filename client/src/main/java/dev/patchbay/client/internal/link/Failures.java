package dev.patchbay.client.internal.link;

import dev.patchbay.client.ClientException;
import java.util.concurrent.CompletionException;

/** Turns what other code threw into {@link ClientException}s. */
public final class Failures {
    private Failures() {}

    /** What a future really failed with. */
    public static Throwable unwrap(Throwable thrown) {
        return thrown instanceof CompletionException && thrown.getCause() != null ? thrown.getCause() : thrown;
    }

    /** The failure itself if it is typed already, and else one of this kind that says what failed and why. */
    public static ClientException typed(Throwable thrown, ClientException.Kind kind, String what) {
        Throwable cause = unwrap(thrown);
        return cause instanceof ClientException typed ? typed : new ClientException(kind, what + ": " + cause, cause);
    }

    /** Whether the same request would be refused again. */
    public static boolean isFinal(ClientException failure) {
        int code = failure.code();
        return code >= 400 && code < 500 && code != 408 && code != 429;
    }
}
