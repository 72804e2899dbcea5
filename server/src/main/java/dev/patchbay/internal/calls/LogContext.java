package dev.patchbay.internal.calls;

import dev.patchbay.Client;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.MDC;
import org.slf4j.helpers.NOPMDCAdapter;

/** Puts the client and the call into the logging context, while the application's code runs for them. */
final class LogContext {
    /** Without a back end that shows the context, it is not worth a call's time. */
    private static final boolean KEPT = !(MDC.getMDCAdapter() instanceof NOPMDCAdapter);

    private static final List<String> KEYS =
            List.of("patchbay.namespace", "patchbay.client", "patchbay.event", "patchbay.call");
    private static final AtomicLong CALLS = new AtomicLong();

    private LogContext() {}

    static void enter(Client client) {
        if (KEPT) {
            MDC.put(KEYS.get(0), client.namespace().name());
            MDC.put(KEYS.get(1), client.id());
        }
    }

    /** The call's id is the server's own, because a caller's is any text that it likes. */
    static void enter(Client client, String event) {
        if (KEPT) {
            enter(client);
            MDC.put(KEYS.get(2), event);
            MDC.put(KEYS.get(3), Long.toString(CALLS.incrementAndGet()));
        }
    }

    static void leave() {
        if (KEPT) {
            KEYS.forEach(MDC::remove);
        }
    }
}
