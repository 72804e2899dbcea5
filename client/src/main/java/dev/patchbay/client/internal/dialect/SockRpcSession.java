package dev.patchbay.client.internal.dialect;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.internal.link.Attempt;
import dev.patchbay.client.internal.link.Failures;
import dev.patchbay.client.internal.link.Position;
import dev.patchbay.client.internal.link.Settings;
import dev.patchbay.internal.wire.Json;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a sock-rpc link's session key, and decides when the link is ready: once it is clear who the client is, and the
 * server has greeted it as that. Owned by the loop.
 */
final class SockRpcSession {
    private static final String TICKET_PATH = "/_auth/_jwtAuth";

    private final SockRpcLink link;
    private final Attempt attempt;
    private final Settings settings;
    private final Position position;

    /** Whether the link's own start of a session, or its check of an old one, is unanswered. */
    private boolean isAsking;

    /** What the latest hello calls for, which waits for that answer. */
    private @Nullable Runnable admission;

    /** Why the application's session is gone, to be told once the link is ready without it. */
    private @Nullable ClientException expiry;

    SockRpcSession(SockRpcLink link) {
        this.link = link;
        this.attempt = link.attempt;
        this.settings = link.settings;
        this.position = attempt.position();
    }

    void onOpen() {
        if (position.sessionKey != null) {
            // The hello does not say whether the session is still alive, but any message with its key does.
            isAsking = true;
            link.write(link.frame(SockRpcFrame.UNSUBSCRIBE, WebSocketLink.OWN_ID)
                    .put("topic", WebSocketLink.NO_TOPIC)
                    .build());
        } else if (settings.startsSession) {
            startOwn();
        }
        proceed();
    }

    /** Fetches a ticket, and sends it under this id. */
    CompletableFuture<?> start(long id, Consumer<ClientException> onFailure) {
        CompletableFuture<Json> ticket = Posts.post(
                        settings, settings.address(TICKET_PATH), attempt.token(), Json.EMPTY_OBJECT)
                .orTimeout(settings.connectTimeout.toMillis(), TimeUnit.MILLISECONDS);
        return ticket.whenCompleteAsync(
                (granted, thrown) -> {
                    if (thrown == null) {
                        link.write(link.frame(SockRpcFrame.SESSION_START, id)
                                .put("payload", granted)
                                .build());
                    } else {
                        onFailure.accept(Failures.typed(thrown, ClientException.Kind.TIMEOUT, "no ticket came"));
                    }
                },
                attempt);
    }

    void onHello(SockRpcFrame hello) {
        ClientException refusal = hello.refusal(settings.values());
        if (settings.isForeign) {
            return;
        } else if (refusal == null) {
            boolean recovered = link.resumeFrom(hello.payload());
            admission = () -> ready(hello.payload().stringField("id"), recovered);
        } else {
            admission = () -> end(refusal);
        }
        proceed();
    }

    /** Sees every answer, and returns whether it was one to the link's own message. */
    boolean onAnswer(SockRpcFrame answer, @Nullable ClientException refusal) {
        int type = answer.type();
        boolean isDead = refusal != null && refusal.code() == SockRpcFrame.NO_SESSION;
        if (refusal == null && type == SockRpcFrame.SESSION_START) {
            position.sessionKey = answer.whole().stringField("seshKey");
            // An earlier hello was for whoever the client was before. Another follows.
            admission = null;
        } else if ((refusal == null && type == SockRpcFrame.SESSION_END)
                || (isDead && type != SockRpcFrame.SESSION_START_ERROR)) {
            position.sessionKey = null;
        }
        if (!isAsking || answer.text("id").isEmpty()) {
            return false;
        }
        isAsking = false;
        if (refusal != null && type != SockRpcFrame.UNSUBSCRIBE) {
            end(refusal);
            return true;
        } else if (isDead && settings.startsSession) {
            startOwn();
        } else if (isDead) {
            expiry = refusal;
        }
        proceed();
        return true;
    }

    private void startOwn() {
        isAsking = true;
        start(WebSocketLink.OWN_ID, this::end);
    }

    private void proceed() {
        if (isAsking) {
            return;
        }
        Runnable step = settings.isForeign ? () -> ready(null, false) : admission;
        admission = null;
        if (step != null) {
            step.run();
        }
    }

    private void ready(@Nullable String clientId, boolean recovered) {
        attempt.ready(clientId, recovered);
        if (expiry != null) {
            attempt.error(expiry);
            expiry = null;
        }
    }

    private void end(ClientException failure) {
        attempt.ended(failure, !Failures.isFinal(failure));
    }
}
