package dev.patchbay;

import dev.patchbay.internal.config.PlainUser;

/** Who is behind a client. Your own user class can implement it, and {@link Client#user()} gives that object back. */
public interface User {
    /** The user of a client that did not authenticate. Its id is empty. */
    User ANONYMOUS = new PlainUser("");

    /** A user that is no more than an id. */
    static User of(String id) {
        return new PlainUser(id);
    }

    /** What {@link Audience#toUser} finds the user's clients by. */
    String id();
}
