package dev.patchbay.internal.hub;

import dev.patchbay.DisconnectReason;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.internal.model.Failure;
import java.util.List;

/** Runs the application's connect and disconnect hooks in a client's mailbox. Called on the client's loop. */
final class Hooks {
    /** What a waiting hook counts as, so that joining and leaving in a loop meets back-pressure. */
    private static final int WEIGHT = 2048;

    private Hooks() {}

    static void connected(Member member) {
        List<NamespaceConfig.ClientHook> hooks = member.namespace().settings().connectHooks();
        if (hooks.isEmpty()) {
            return;
        }
        member.calls().runHook(WEIGHT, () -> {
            try {
                for (NamespaceConfig.ClientHook hook : hooks) {
                    hook.run(member.client());
                }
            } catch (Throwable thrown) {
                // A client that is half set up would miss events and never know.
                Failure failure = member.hub()
                        .failures()
                        .of(
                                thrown,
                                "a connect hook of " + member.namespace(),
                                member.client().handshake());
                member.calls().abortWaiting(failure);
                member.report(failure);
                member.client().disconnect();
            }
        });
    }

    static void disconnected(Member member, DisconnectReason reason) {
        for (NamespaceConfig.DisconnectHook hook : member.namespace().settings().disconnectHooks()) {
            member.calls().runHook(WEIGHT, () -> {
                try {
                    hook.run(member.client(), reason);
                } catch (Throwable thrown) {
                    member.hub()
                            .failures()
                            .of(
                                    thrown,
                                    "a disconnect hook of " + member.namespace(),
                                    member.client().handshake());
                }
            });
        }
    }
}
