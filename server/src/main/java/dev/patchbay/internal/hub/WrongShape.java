package dev.patchbay.internal.hub;

import dev.patchbay.Refusal;

/** The refusal for a payload that does not fit its type. */
final class WrongShape extends Refusal {
    private static final long serialVersionUID = 1L;

    WrongShape(String message) {
        super(message);
    }
}
