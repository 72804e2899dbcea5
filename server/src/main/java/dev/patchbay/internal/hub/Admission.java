package dev.patchbay.internal.hub;

import dev.patchbay.NamespaceConfig;
import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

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
        if (settings.authenticator() == null
                && settings.connectMiddleware().isEmpty()
                && member.user().expiresAt() == null) {
            member.approve();
        } else {
            member.calls().runHook(WEIGHT + member.credentials().auth().size(), this::check);
        }
    }

    /** Runs a step on the loop once other nodes can reach the member, so that its greeting can be acted on at once. */
    static void whenReachable(Member member, Runnable step) {
        Broker broker = member.hub().broker();
        Scope scope = member.namespace().scope();
        List<String> keys = member.seating().ownKeys();
        List<CompletableFuture<Void>> awaited = new ArrayList<>();
        for (String key : keys) {
            CompletionStage<Void> route = broker.listen(scope, key);
            if (route != Futures.DONE) {
                awaited.add(route.toCompletableFuture());
            }
        }
        Runnable reached = () -> {
            Loop.runGuarded(step);
            keys.forEach(key -> broker.unlisten(scope, key));
        };
        if (awaited.isEmpty()) {
            reached.run();
        } else {
            Futures.all(awaited).thenRunAsync(reached, member.loop()::run);
        }
    }

    private void check() {
        try {
            if (!member.connection().vouchesForUser()) {
                member.identify(Standing.authenticate(member, member.credentials()));
            }
            for (NamespaceConfig.ClientHook middleware : settings.connectMiddleware()) {
                middleware.run(member.client());
            }
            member.loop().execute(member::approve);
        } catch (Throwable thrown) {
            Failure failure = member.hub()
                    .failures()
                    .of(
                            thrown,
                            "the admission to " + member.namespace(),
                            member.client().handshake());
            member.loop().execute(() -> member.refuse(failure));
        }
    }
}
