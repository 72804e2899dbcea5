package dev.patchbay.internal.hub;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Handshake;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import dev.patchbay.internal.config.handlers.Roles;
import dev.patchbay.internal.config.support.PatternTable;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Holds a connected client to its user's expiry and roles, also when it refreshes its token or resumes. */
final class Standing {
    static final String REFRESH = "patchbay:refresh";

    private Standing() {}

    /** Runs the namespace's authenticator, on a worker. */
    static User authenticate(Member member, Credentials credentials) throws Exception {
        NamespaceConfig.Authenticator authenticator =
                member.namespace().settings().authenticator();
        Handshake handshake = new ClientHandshake(
                credentials, member.namespace(), member.connection().dialect());
        User user = authenticator == null ? member.user() : authenticator.authenticate(handshake);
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

    /** Takes a new token for the same user, on a worker. A refused one leaves the old in force. */
    static void refresh(Member member, String token) throws Exception {
        JsonBuilder auth = Json.object();
        member.credentials().auth().fields().forEach(auth::put);
        User user = authenticate(
                member,
                new Credentials(
                        member.credentials().head(), auth.put("token", token).build(), null));
        if (!user.id().equals(member.user().id())) {
            throw new Refusal(403, "the token is another user's: connect anew");
        }
        member.identify(user);
        member.effects().onLoop(0, member::watchExpiry);
        for (String room : member.client().rooms()) {
            if (isBarred(member, room)) {
                member.client().leave(room);
                member.report(Failure.refused(403, "you may no longer subscribe to '" + room + "'"));
            }
        }
    }

    /** Whether a room is a topic for roles that the user lacks. */
    static boolean isBarred(Member member, String room) {
        PatternTable.Found<NamespaceConfig.TopicRule> topic =
                member.namespace().settings().topics().find(room);
        return topic != null && topic.value() instanceof Roles roles && !roles.heldBy(member.user());
    }

    /** Sets the timer for the user's expiry, if there is one. On the loop. */
    static @Nullable Timer timerFor(Member member) {
        Instant expiry = member.user().expiresAt();
        if (expiry == null) {
            return null;
        }
        long seconds = Math.min(Duration.between(Instant.now(), expiry).toSeconds(), Integer.MAX_VALUE);
        return member.loop().after(seconds * 1000, () -> {
            // The whole connection, which makes a client come back, with a new token if it has one, and resume.
            member.peer().report(Failure.refused(401, Closure.EXPIRED.text()));
            member.connection().close(Closure.EXPIRED);
        });
    }
}
