package dev.patchbay.internal.hub;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Handshake;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import dev.patchbay.internal.config.NamespaceSettings;

/** Takes one client through authentication and the connection middleware. */
final class Admission {
    /** What a waiting admission counts as, so that joining and leaving in a loop meets back-pressure. */
    private static final int WEIGHT = 4096;

    private final Member member;
    private final NamespaceSettings settings;

    Admission(Member member) {
        this.member = member;
        this.settings = member.namespace().settings();
    }

    /** Called on the loop. A namespace without rules admits at once. */
    void begin() {
        if (settings.authenticator() == null && settings.connectMiddleware().isEmpty()) {
            member.admit();
        } else {
            member.calls().runHook(WEIGHT + member.credentials().auth().size(), this::check);
        }
    }

    private void check() {
        try {
            NamespaceConfig.Authenticator authenticator = settings.authenticator();
            if (authenticator != null) {
                member.identify(authenticate(authenticator));
            }
            for (NamespaceConfig.ClientHook middleware : settings.connectMiddleware()) {
                middleware.run(member);
            }
            member.loop().execute(member::admit);
        } catch (Throwable thrown) {
            Failure failure = member.hub().failures().of(thrown, "the admission to " + member.namespace());
            member.loop().execute(() -> member.refuse(failure));
        }
    }

    private User authenticate(NamespaceConfig.Authenticator authenticator) throws Exception {
        Handshake handshake = member.handshake();
        User user = authenticator.authenticate(handshake);
        if (user == null) {
            throw new Refusal(
                    401, handshake.token() == null ? "not authenticated: no token was sent" : "not authenticated");
        }
        requireNonNull(user.id(), "a user's id");
        return user;
    }
}
