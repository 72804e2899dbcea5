package dev.patchbay;

import dev.patchbay.internal.model.PlainUser;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who is behind a client. Your own user class can implement it, and {@link Client#user()} gives that object back. */
public interface User {
    /** The user of a client that did not authenticate. Its id is empty. */
    User ANONYMOUS = of("");

    /** A user that is no more than an id and roles. */
    static User of(String id, String... roles) {
        return new PlainUser(id, Set.copyOf(List.of(roles)), null);
    }

    /** What {@link Audience#toUser} finds the user's clients by. */
    String id();

    /** What {@link HandlerConfig#roles} and {@link NamespaceConfig.TopicRule#roles} look at. */
    default Set<String> roles() {
        return Set.of();
    }

    /**
     * When the user's credentials run out, or null for never. The connection is closed then, unless the client has sent
     * a new token in the call {@code patchbay:refresh}.
     */
    default @Nullable Instant expiresAt() {
        return null;
    }
}
