package dev.patchbay.client.internal;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.StatusChange;
import dev.patchbay.client.internal.link.Failures;

/** Everyone who listens to a connection. */
final class Listeners {
    private static final System.Logger LOG = System.getLogger("dev.patchbay.client");

    final Signal<Incoming> events = new Signal<>(this::listenerFailed);
    final Signal<StatusChange> statuses = new Signal<>(this::listenerFailed);
    final Signal<Boolean> gaps = new Signal<>(this::listenerFailed);
    final Signal<ClientException> errors =
            new Signal<>(thrown -> LOG.log(System.Logger.Level.WARNING, "An error listener failed", thrown));

    void error(ClientException failure) {
        if (errors.isEmpty()) {
            LOG.log(System.Logger.Level.WARNING, failure.getMessage(), failure.getCause());
        }
        errors.fire(failure);
    }

    private void listenerFailed(Throwable thrown) {
        error(Failures.typed(thrown, ClientException.Kind.CALLBACK, "a listener failed"));
    }
}
