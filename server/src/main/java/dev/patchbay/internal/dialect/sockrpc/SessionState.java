package dev.patchbay.internal.dialect.sockrpc;

import dev.patchbay.User;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.wire.Json;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Which session one connection is in. While the store is being asked, later messages wait their turn. Loop-owned. */
final class SessionState {
    private static final String DEAD = "the session is unknown or has ended";

    /** Roughly what a waiting message costs beside its bytes. */
    private static final int WAITING_BYTES = 128;

    private record Waiting(int weight, Runnable step) {}

    private final SockRpcConnection socket;
    private final Sessions sessions;
    private final Loop loop;
    private final Timer renewal;
    private final Runnable onEndedElsewhere;
    private final Queue<Waiting> waiting = new ArrayDeque<>(0);
    private Sessions.@Nullable Session current;
    private boolean asking;

    SessionState(SockRpcConnection socket) {
        this.socket = socket;
        this.sessions = socket.dialect.sessions;
        this.loop = socket.connection.loop();
        this.renewal = loop.timer(this::renew);
        this.onEndedElsewhere = () -> loop.execute(() -> inTurn(0, this::verify));
    }

    User user() {
        return current == null ? socket.head.user() : current.user();
    }

    /** When {@link #user} was last known not to be banned, or 0 outside a session. */
    long checkedAt() {
        return current == null ? 0 : current.checkedAt();
    }

    boolean isMissing() {
        return current == null && socket.dialect.settings.requiresSession();
    }

    /** Joins the connection's own namespace, in the session that its URL names if that is alive. */
    void open(@Nullable String key) {
        if (key == null || key.isEmpty()) {
            socket.modules.rejoin(false);
        } else {
            ask(sessions.renew(key), socket::refuse, found -> enter(found.orElse(null)));
        }
    }

    void inTurn(int size, Runnable step) {
        if (asking) {
            waiting.add(new Waiting(size + WAITING_BYTES, step));
            socket.connection.charge(size + WAITING_BYTES);
        } else {
            step.run();
        }
    }

    /** Runs a step if the message's session is alive, taking that session up if it is not the connection's. */
    void require(Message message, Runnable step) {
        String key = message.optional("seshKey");
        if (key == null && isMissing()) {
            socket.send(message.failure(Status.NO_SESSION, "a session is required: start one first"));
        } else if (key == null || (current != null && current.key().equals(key))) {
            step.run();
        } else {
            ask(sessions.renew(key), failing(message), found -> {
                if (found.isEmpty()) {
                    socket.send(message.failure(Status.NO_SESSION, DEAD));
                } else {
                    enter(found.get());
                    step.run();
                }
            });
        }
    }

    void start(Message message) {
        String userId = message.payload().stringField("userUUID");
        String ticket = message.payload().stringField("jwtTicketID");
        if (userId == null || ticket == null) {
            throw new Message.Malformed("a session start needs the strings payload.userUUID and payload.jwtTicketID");
        }
        ask(sessions.start(userId, ticket), failing(message), started -> {
            if (started.isEmpty()) {
                socket.send(
                        message.failure(Status.NO_SESSION, "the ticket is unknown, used, expired or not this user's"));
                return;
            }
            message.fields().put("seshKey", Json.of(started.get().key()));
            socket.send(message.success(Json.EMPTY_OBJECT).build());
            enter(started.get());
        });
    }

    void end(Message message) {
        String named = message.optional("seshKey");
        String key = named != null ? named : current == null ? "" : current.key();
        ask(sessions.end(key), failing(message), ended -> {
            socket.send(ended ? message.success(Json.EMPTY_OBJECT).build() : message.failure(Status.NO_SESSION, DEAD));
            if (current != null && current.key().equals(key)) {
                enter(null);
            }
        });
    }

    /** The session lives on for a while, for another connection to take up. */
    void close() {
        renewal.cancel();
        if (current != null) {
            sessions.unwatch(current.key(), onEndedElsewhere);
            sessions.renew(current.key());
        }
    }

    private void enter(Sessions.@Nullable Session session) {
        renewal.cancel();
        if (current != null) {
            sessions.unwatch(current.key(), onEndedElsewhere);
        }
        current = session;
        if (session != null) {
            sessions.watch(session.key(), onEndedElsewhere);
            scheduleRenewal();
        }
        socket.modules.rejoin(session != null);
    }

    private void renew() {
        scheduleRenewal();
        if (current != null) {
            // In the background: the connection's messages need not wait for a store that is away.
            sessions.renew(current.key())
                    .thenAcceptAsync(
                            found -> {
                                if (found.isEmpty()) {
                                    onEndedElsewhere.run();
                                } else if (current != null
                                        && current.key().equals(found.get().key())) {
                                    current = found.get();
                                }
                            },
                            loop);
        }
    }

    private void verify() {
        if (current != null && !socket.isClosed()) {
            ask(sessions.renew(current.key()), failure -> {}, found -> {
                if (found.isEmpty()) {
                    socket.send(Message.none().failure(Status.NO_SESSION, DEAD));
                    enter(null);
                }
            });
        }
    }

    private void scheduleRenewal() {
        renewal.setAt(loop.now() + Sessions.LIFETIME.toMillis() / 5);
    }

    private Consumer<Failure> failing(Message message) {
        return failure -> socket.send(message.failure(failure));
    }

    private <T> void ask(CompletableFuture<T> question, Consumer<Failure> onFailure, Consumer<T> onAnswer) {
        asking = true;
        question.whenCompleteAsync(
                (answer, thrown) -> Loop.runGuarded(() -> {
                    asking = false;
                    if (socket.isClosed()) {
                        return;
                    }
                    if (thrown == null) {
                        onAnswer.accept(answer);
                    } else {
                        onFailure.accept(socket.hub.failures().of(thrown, "the store of sessions"));
                    }
                    goOn();
                }),
                loop);
    }

    private void goOn() {
        while (!asking && !waiting.isEmpty() && !socket.isClosed()) {
            Waiting next = waiting.remove();
            socket.connection.charge(-next.weight);
            next.step.run();
        }
    }
}
