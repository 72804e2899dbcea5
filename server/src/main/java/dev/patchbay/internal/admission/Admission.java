package dev.patchbay.internal.admission;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Client;
import dev.patchbay.Handshake;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.config.handlers.Rechecked;
import dev.patchbay.internal.config.handlers.Roles;
import dev.patchbay.internal.config.support.PatternTable;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One declared namespace's rules for who may come in. Those that run the application's code need a worker. */
public final class Admission {
    private final NamespaceSettings settings;
    private final boolean rechecks;

    public Admission(NamespaceSettings settings) {
        this.settings = settings;
        this.rechecks = settings.topics().all().values().stream().anyMatch(Rechecked.class::isInstance);
    }

    /** Whether a user can be let in with nothing checked. */
    public boolean isOpenTo(User user) {
        return isOpen() && user.expiresAt() == null;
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

    /** Whether anyone at all would be let in. */
    public boolean isOpen() {
        return settings.authenticator() == null && settings.connectMiddleware().isEmpty();
    }

    /** Runs the connection middleware, which refuses by throwing. So does {@code check}, which runs after each. */
    public void runMiddleware(Client client, Runnable check) throws Exception {
        for (NamespaceConfig.ClientHook middleware : settings.connectMiddleware()) {
            middleware.run(client);
            check.run();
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

    /**
     * Whether a new token costs a client a room. A plain rule that was against the client before, too, did not put it
     * there: the application did.
     */
    public boolean loses(Client before, Client after, String room) throws Exception {
        PatternTable.Found<NamespaceConfig.TopicRule> topic = settings.topics().find(room);
        return topic != null && !allows(topic, after) && (holdsForAll(topic.value()) || allows(topic, before));
    }

    /** Whether a resume has to run rules of the application's. */
    public boolean rechecksTopics() {
        return rechecks;
    }

    public boolean isRechecked(String room) {
        PatternTable.Found<NamespaceConfig.TopicRule> topic =
                rechecks ? settings.topics().find(room) : null;
        return topic != null && topic.value() instanceof Rechecked;
    }

    /** Those of a session's rooms whose rechecked rule still lets the client in. */
    public Set<String> confirm(Client client, List<String> rooms) throws Exception {
        Set<String> confirmed = new HashSet<>();
        for (String room : rooms) {
            if (isRechecked(room) && allows(requireNonNull(settings.topics().find(room)), client)) {
                confirmed.add(room);
            }
        }
        return confirmed;
    }

    /** The patterns whose rule a resume does not ask. */
    public List<String> topicsCheckedOnce() {
        return settings.topics().all().entrySet().stream()
                .filter(topic -> topic.getValue() != Rechecked.ANYONE && !holdsForAll(topic.getValue()))
                .map(Map.Entry::getKey)
                .toList();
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

    private static boolean holdsForAll(NamespaceConfig.TopicRule rule) {
        return rule instanceof Roles || rule instanceof Rechecked;
    }

    private static boolean allows(PatternTable.Found<NamespaceConfig.TopicRule> topic, Client client) throws Exception {
        try {
            return topic.value().allows(client, topic.match());
        } catch (Refusal refusal) {
            // A rule that cannot decide now has not said no.
            if (refusal.code() >= 500) {
                throw refusal;
            }
            return false;
        }
    }
}
