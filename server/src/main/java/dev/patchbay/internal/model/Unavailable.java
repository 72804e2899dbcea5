package dev.patchbay.internal.model;

import dev.patchbay.Refusal;

/** The refusal for something that may work a moment later, or on another node. */
public final class Unavailable extends Refusal {
    private static final long serialVersionUID = 1L;

    public Unavailable(String message) {
        super(503, message);
    }
}
