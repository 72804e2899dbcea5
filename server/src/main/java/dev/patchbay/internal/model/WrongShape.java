package dev.patchbay.internal.model;

import dev.patchbay.Refusal;
import java.util.Map;

/** The refusal for a payload that does not fit its type. */
public final class WrongShape extends Refusal {
    private static final long serialVersionUID = 1L;

    public WrongShape(String message) {
        super(message);
    }

    public WrongShape(String message, Map<String, ?> parameters) {
        super(400, message, parameters);
    }
}
