package dev.patchbay.internal.admission;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Client;
import dev.patchbay.Handshake;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.config.handlers.Roles;
import dev.patchbay.internal.config.support.PatternTable;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One declared namespace's rules for who may come in. Those that run the application's code need a worker. */
public final class Admission {
    private final NamespaceSettings settings;

    public Admission(NamespaceSettings settings) {
        this.settings = settings;
    }

    /** Whether a user can be let in with nothing checked. */
    public boolean isOpenTo(User user) {
        return settings.authenticator() == null && settings.connectMiddleware().isEmpty() && user.expiresAt() == null;
    }

    /**
     * Runs the authenticator, and gives the user or throws.
     *
     * @param known who the client is if there is no authenticator
     */
    public User authenticate(Handshake handshake, User known) throws Exception {
        NamespaceConfig.Authenticator authenticator = settings.authenticator();
        User user = authenticator == null ? known : authenticator.authenticate(handshake);
        if (user == null) {
            throw new Refusal(
                    401, handshake.token() == null ? "not authenticated: no token was sent" : "not authenticated");
        }
        requireNonNull(user.id(), "a user's id");
        Instant expiry = user.expiresAt();
        if (expiry != null && !expiry.isAfter(Instant.now())) {
            throw new Refusal(401, "the token has expired");
        }
        return user;
    }

    /** Runs the connection middleware, which refuses by throwing. */
    public void runMiddleware(Client client) throws Exception {
        for (NamespaceConfig.ClientHook middleware : settings.connectMiddleware()) {
            middleware.run(client);
        }
    }

    /** Authenticates a connected client again, by a handshake with its new token. */
    public User refresh(Handshake handshake, User current) throws Exception {
        User user = authenticate(handshake, current);
        if (!user.id().equals(current.id())) {
            throw new Refusal(403, "the token is another user's: connect anew");
        }
        return user;
    }

    /** Whether a room is a topic for roles that the user lacks. It runs no code of the application's. */
    public boolean bars(User user, String room) {
        PatternTable.Found<NamespaceConfig.TopicRule> topic = settings.topics().find(room);
        return topic != null && topic.value() instanceof Roles roles && !roles.heldBy(user);
    }

    /** Sets a timer for a user's expiry, if there is one. On the loop. */
    public static @Nullable Timer onExpiry(User user, Loop loop, Runnable action) {
        Instant expiry = user.expiresAt();
        if (expiry == null) {
            return null;
        }
        long seconds = Math.min(Duration.between(Instant.now(), expiry).toSeconds(), Integer.MAX_VALUE);
        return loop.after(seconds * 1000, action);
    }
}
