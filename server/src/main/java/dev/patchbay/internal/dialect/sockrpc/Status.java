package dev.patchbay.internal.dialect.sockrpc;

import dev.patchbay.internal.model.Failure;

/** The protocol's own status codes. */
final class Status {
    static final int OK = 200;
    static final int NO_SESSION = 401;
    static final int MALFORMED = 614;
    static final int CANCELLED = 670;

    private Status() {}

    static int of(Failure failure) {
        return failure.kind() == Failure.Kind.CANCELLED ? CANCELLED : ofHttp(failure.code());
    }

    /** The client logs its user out on a 401, which a mere refusal must not cause. */
    static int ofHttp(int code) {
        return code == NO_SESSION ? 403 : code / 100 == 2 ? OK : code;
    }
}
