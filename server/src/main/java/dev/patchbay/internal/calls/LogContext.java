package dev.patchbay.internal.calls;

import dev.patchbay.Client;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.MDC;
import org.slf4j.helpers.NOPMDCAdapter;

/** Puts the client and the call into the logging context, while the application's code runs for them. */
final class LogContext {
    /** Without a back end that shows the context, it is not worth a call's time. */
    private static final boolean KEPT = !(MDC.getMDCAdapter() instanceof NOPMDCAdapter);

    private static final AtomicLong CALLS = new AtomicLong();

    private LogContext() {}

    static void enter(Client client) {
        if (KEPT) {
            MDC.put("patchbay.namespace", client.namespace().name());
            MDC.put("patchbay.client", client.id());
        }
    }

    /** The call's id is the server's own, because a caller's is any text that it likes. */
    static void enter(Client client, String event) {
        if (KEPT) {
            enter(client);
            MDC.put("patchbay.event", event);
            MDC.put("patchbay.call", Long.toString(CALLS.incrementAndGet()));
        }
    }

    /** Also drops what the application put there: the thread's next job is another client's. */
    static void leave() {
        if (KEPT) {
            MDC.clear();
        }
    }
}
