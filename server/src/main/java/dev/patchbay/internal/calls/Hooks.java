package dev.patchbay.internal.calls;

import dev.patchbay.Client;
import dev.patchbay.DisconnectReason;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.internal.model.Failure;
import java.util.List;

/** Runs the application's connect and disconnect hooks in their turn among a client's calls. Called on its loop. */
public final class Hooks {
    /** What a waiting hook counts as, so that joining and leaving in a loop meets back-pressure. */
    private static final int WEIGHT = 2048;

    private Hooks() {}

    public static void connected(Calls calls, List<NamespaceConfig.ClientHook> hooks) {
        if (hooks.isEmpty()) {
            return;
        }
        Caller caller = calls.caller;
        calls.runHook(WEIGHT, () -> {
            if (calls.expelled) {
                calls.skippedConnectHooks = true;
                return;
            }
            try {
                for (NamespaceConfig.ClientHook hook : hooks) {
                    hook.run(caller.client());
                }
            } catch (Throwable thrown) {
                // A client that is half set up would miss events and never know.
                Failure failure = failureOf(calls, thrown, "a connect hook");
                calls.abortWaiting(failure);
                caller.onLoop(failure.parameters().size(), () -> calls.afterEffects(() -> caller.report(failure)));
                caller.client().disconnect();
            }
        });
    }

    public static void disconnected(Calls calls, List<NamespaceConfig.DisconnectHook> hooks, DisconnectReason reason) {
        for (NamespaceConfig.DisconnectHook hook : hooks) {
            calls.runHook(WEIGHT, () -> {
                if (calls.skippedConnectHooks) {
                    return;
                }
                try {
                    hook.run(calls.caller.client(), reason);
                } catch (Throwable thrown) {
                    failureOf(calls, thrown, "a disconnect hook");
                }
            });
        }
    }

    private static Failure failureOf(Calls calls, Throwable thrown, String hook) {
        Client client = calls.caller.client();
        return calls.context.failures().of(thrown, hook + " of " + client.namespace(), client.handshake());
    }
}
