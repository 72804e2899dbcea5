package dev.patchbay.client.internal;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.internal.link.Failures;
import dev.patchbay.client.internal.link.Link;
import dev.patchbay.client.internal.link.Loop;
import dev.patchbay.client.internal.link.Message;
import dev.patchbay.client.internal.link.Promise;
import dev.patchbay.client.internal.link.Settings;
import dev.patchbay.internal.wire.Json;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The messages that wait for a link or for their answer. Owned by the loop, but for {@link #submit}. */
final class Outbox {
    private final Settings settings;
    private final Loop loop;
    private final AtomicLong lastId = new AtomicLong();
    private final AtomicLong heldBytes = new AtomicLong();
    private final Deque<Message> waiting = new ArrayDeque<>();
    private final Map<Long, Message> sent = new LinkedHashMap<>();

    private @Nullable Link link;
    private boolean isClosed;

    /** Why there is no link, if something failed. */
    private volatile @Nullable ClientException lastFailure;

    Outbox(Settings settings, Loop loop) {
        this.settings = settings;
        this.loop = loop;
    }

    Message message(Message.Kind kind, String name, List<Json> arguments) {
        return new Message(kind, name, arguments, loop, settings.callTimeout);
    }

    /** Sends a message when its turn comes. Any thread may call this. */
    Promise<Json> submit(Message message) {
        long weight = message.weight();
        if (heldBytes.addAndGet(weight) > settings.bufferBytes) {
            heldBytes.addAndGet(-weight);
            message.giveUp(new ClientException(
                    weight > settings.bufferBytes ? ClientException.Kind.TOO_LARGE : ClientException.Kind.QUEUE_FULL,
                    notSent(message, "it does not fit in bufferBytes, which is " + settings.bufferBytes)));
            return message.outcome;
        }
        message.outcome.whenComplete((value, thrown) -> heldBytes.addAndGet(-weight));
        track(message);
        loop.execute(() -> enqueue(message));
        return message.outcome;
    }

    /** Sends one of the connection's own messages, before those that have waited for the link. */
    Promise<Json> sendAhead(Link target, Message message) {
        track(message);
        transmit(target, message);
        return message.outcome;
    }

    Optional<Message> awaiting(long id) {
        return Optional.ofNullable(sent.get(id));
    }

    @Nullable
    ClientException lastFailure() {
        return lastFailure;
    }

    /** Messages may wait again. */
    void reopen() {
        isClosed = false;
        lastFailure = null;
    }

    void linkUp(Link ready) {
        link = ready;
        lastFailure = null;
        flush();
    }

    /** Fails what was sent, because it may have run, but for the calls that the server will run only once. */
    void linkDown(@Nullable ClientException cause) {
        link = null;
        lastFailure = cause;
        List<Message> cutOff = new ArrayList<>(sent.values());
        sent.clear();
        Collections.reverse(cutOff);
        for (Message message : cutOff) {
            if (message.key != null) {
                waiting.addFirst(message);
            } else if (!message.isAnswered) {
                String problem = "the connection ended before '" + message.name + "' was answered";
                message.giveUp(new ClientException(ClientException.Kind.DISCONNECTED, problem, cause));
            }
        }
    }

    /** Cancels on the server what is still running there. */
    void cancelSent() {
        for (Message message : List.copyOf(sent.values())) {
            if (link != null && !message.isAnswered) {
                link.cancel(message);
            }
        }
    }

    void close(@Nullable ClientException cause) {
        linkDown(cause);
        isClosed = true;
        while (!waiting.isEmpty()) {
            failAsClosed(waiting.remove());
        }
    }

    void flush() {
        while (link != null && !waiting.isEmpty() && link.isReadyFor(waiting.element())) {
            transmit(link, waiting.remove());
        }
    }

    private void track(Message message) {
        message.id = lastId.incrementAndGet();
        message.startClock(this::lastFailure);
        message.outcome.whenCompleteAsync((value, thrown) -> forget(message), loop);
    }

    private void enqueue(Message message) {
        if (isClosed) {
            failAsClosed(message);
        } else if (link == null && waiting.size() >= settings.offlineQueue) {
            String problem = notSent(message, "there is no link, and offlineQueue is " + settings.offlineQueue);
            message.giveUp(new ClientException(ClientException.Kind.QUEUE_FULL, problem, lastFailure));
        } else if (!message.outcome.isDone()) {
            waiting.add(message);
            flush();
        }
    }

    private void transmit(Link target, Message message) {
        if (message.outcome.isDone()) {
            return;
        }
        try {
            CompletableFuture<?> written = target.send(message);
            if (message.kind == Message.Kind.EMIT) {
                written.whenCompleteAsync((done, thrown) -> finishEmit(message, thrown), loop);
            } else {
                sent.put(message.id, message);
            }
        } catch (ClientException cannotBeSent) {
            message.giveUp(cannotBeSent);
        }
    }

    private static void finishEmit(Message message, @Nullable Throwable thrown) {
        if (thrown == null) {
            message.reply(Json.NULL);
        } else {
            String problem = "'" + message.name + "' could not be written";
            message.giveUp(Failures.typed(thrown, ClientException.Kind.DISCONNECTED, problem));
        }
    }

    private void forget(Message message) {
        if (sent.remove(message.id) == null) {
            waiting.remove(message);
        } else if (link != null && !message.isAnswered) {
            link.cancel(message);
        }
    }

    /** If the server refused the connection, its refusal is the better explanation. */
    private void failAsClosed(Message message) {
        ClientException cause = lastFailure;
        String why = "the connection is closed" + (cause == null ? "" : ": " + cause.getMessage());
        message.giveUp(
                cause != null && cause.kind() == ClientException.Kind.REFUSED
                        ? cause
                        : new ClientException(
                                ClientException.Kind.DISCONNECTED, "'" + message.name + "' failed, as " + why, cause));
    }

    private static String notSent(Message message, String reason) {
        return "'" + message.name + "' was not sent: " + reason;
    }
}
