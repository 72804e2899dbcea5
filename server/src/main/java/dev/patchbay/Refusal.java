package dev.patchbay;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** Says no to a caller on purpose. The caller gets the message, the code and the parameters, and nothing is logged. */
public class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int code;
    private final transient Map<String, ?> parameters;

    /** A refusal with code 400. */
    public Refusal(String message) {
        this(400, message);
    }

    /** A refusal with a code. Codes follow HTTP's, so that every dialect can carry them: use 400 to 599. */
    public Refusal(int code, String message) {
        this(code, message, Map.of());
    }

    /** A refusal with details for the caller's program, which are sent as JSON. */
    public Refusal(int code, String message, Map<String, ?> parameters) {
        super(message, null, true, false);
        if (code < 400 || code > 599) {
            throw new IllegalArgumentException(
                    "a refusal's code must be from 400 to 599, not " + code + ": put your own code in its parameters");
        }
        this.code = code;
        this.parameters = Collections.unmodifiableMap(new LinkedHashMap<>(parameters));
    }

    /** The code, from 400 to 599. */
    public final int code() {
        return code;
    }

    /** The details, or an empty map. */
    public final Map<String, ?> parameters() {
        return parameters;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
