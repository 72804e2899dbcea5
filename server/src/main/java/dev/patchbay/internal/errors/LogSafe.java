package dev.patchbay.internal.errors;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A copy of an exception for the log, in which a client's token is hidden and its text cannot pass for a new entry. */
final class LogSafe extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int MAX_CAUSES = 16;

    /** Shorter ones would match harmless text, and protect nothing. */
    private static final int SHORTEST_SECRET = 4;

    private LogSafe(Throwable original, List<String> secrets, int depth) {
        super(clean(original.toString(), secrets), copyOfCause(original, secrets, depth));
        setStackTrace(original.getStackTrace());
    }

    /** The exception itself, if there is nothing in it to change. */
    static Throwable of(Throwable thrown, List<String> secrets) {
        return needsCleaning(thrown, secrets, 0) ? new LogSafe(thrown, secrets, 0) : thrown;
    }

    private static boolean needsCleaning(Throwable thrown, List<String> secrets, int depth) {
        String text = thrown.toString();
        return !clean(text, secrets).equals(text)
                || depth == MAX_CAUSES
                || Stream.concat(Stream.ofNullable(thrown.getCause()), Stream.of(thrown.getSuppressed()))
                        .anyMatch(related -> needsCleaning(related, secrets, depth + 1));
    }

    private static @Nullable Throwable copyOfCause(Throwable original, List<String> secrets, int depth) {
        Throwable cause = original.getCause();
        return cause == null || depth == MAX_CAUSES ? null : new LogSafe(cause, secrets, depth + 1);
    }

    private static String clean(String text, List<String> secrets) {
        String hidden = text;
        for (String secret : secrets) {
            hidden = secret.length() < SHORTEST_SECRET ? hidden : hidden.replace(secret, "[token]");
        }
        return hidden.replaceAll("[\\p{Cc}&&[^\\t\\r\\n]]", "?").replaceAll("\\R", "\n\t| ");
    }
}
