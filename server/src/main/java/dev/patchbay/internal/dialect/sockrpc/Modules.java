package dev.patchbay.internal.dialect.sockrpc;

import dev.patchbay.DisconnectReason;
import dev.patchbay.Refusal;
import dev.patchbay.internal.config.dialects.SockRpcSettings;
import dev.patchbay.internal.dialect.SocketConnection;
import dev.patchbay.internal.hub.Credentials;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.recovery.Resume;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.wire.Json;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The namespaces that one connection is in: its own from the start, and others from their first use. Loop-owned. */
final class Modules {
    private final SockRpcConnection socket;
    private final String own;

    /** The topics that the client believes it has, by namespace, to renew them when a session starts. */
    private final Map<String, Set<String>> topics = new HashMap<>();

    /** Memberships that a change of user has ended, whose calls can still be cancelled. Only the latest are kept. */
    private List<Member> former = List.of();

    private @Nullable Timer joinDeadline;
    private boolean wasInOwn;

    Modules(SockRpcConnection socket) {
        this.socket = socket;
        this.own = SocketConnection.namespaceOf(socket.head);
    }

    String own() {
        return own;
    }

    boolean wantsWelcome() {
        return socket.head.query("resume") != null;
    }

    String nameIn(Message message) {
        String module = message.optional("moduleURI");
        return module == null ? own : SockRpcSettings.moduleName(module);
    }

    /**
     * The membership of a namespace, which is asked for if there is none.
     *
     * @throws Refusal if it is refused at once
     */
    Member member(String namespace) {
        Member member = socket.connection.member(namespace);
        if (member != null) {
            return member;
        }
        SockRpcPeer peer = new SockRpcPeer(socket, namespace);
        Credentials credentials = new Credentials(
                socket.head.withUser(socket.session.user()),
                Json.EMPTY_OBJECT,
                namespace.equals(own) ? resume() : null,
                socket.session.checkedAt());
        member = socket.connection.join(namespace, credentials, peer);
        if (member == null) {
            throw peer.refusal();
        }
        return member;
    }

    /** Leaves every namespace, and joins again as whoever the session now says. */
    void rejoin(boolean keepTopics) {
        former = socket.connection.members();
        former.forEach(member -> member.end(DisconnectReason.CLIENT_LEFT));
        // A resumed client has topics that it never asked this connection for.
        former.stream().filter(Member::isRecovered).forEach(this::noteTopicsOf);
        Map<String, Set<String>> renewed = keepTopics ? Map.copyOf(topics) : Map.of();
        topics.clear();
        awaitAdmission();
        if (socket.session.isMissing()) {
            turnedAway(Failure.refused(Status.NO_SESSION, "a session is required"));
            return;
        }
        try {
            member(own);
            renewed.forEach((namespace, names) -> names.forEach(topic -> renew(namespace, topic)));
        } catch (Refusal refusal) {
            socket.send(Message.none().failure(socket.hub.failures().of(refusal)));
        }
    }

    SockRpcCall subscription(Message message, String namespace, boolean subscribing) {
        String topic = message.required("topic");
        // Noted at once, so that a session which starts before the answer still renews it.
        note(namespace, topic, subscribing);
        return new SockRpcCall(socket, message, subscribing ? "subscribe" : "unsubscribe", Json.of(topic)) {
            @Override
            public void fail(Failure failure) {
                note(namespace, topic, false);
                super.fail(failure);
            }
        };
    }

    /** Completes on the loop, with whether there was such a call. */
    CompletionStage<Boolean> cancel(String id) {
        return Futures.all(Stream.concat(socket.connection.members().stream(), former.stream())
                        .map(member -> member.cancel(id).toCompletableFuture())
                        .toList())
                .thenApply(found -> found.contains(true));
    }

    void admitted(String namespace) {
        wasInOwn |= namespace.equals(own);
        close();
    }

    /** The application has disconnected the client from a namespace. */
    void dismissed(String namespace) {
        topics.remove(namespace);
    }

    /** The connection's own namespace has refused it. It stays open only if a session might change that. */
    void turnedAway(Failure failure) {
        boolean sessionMayHelp = failure.code() == Status.NO_SESSION
                && socket.dialect.settings.ticketRule() != null
                && socket.session.user().id().isEmpty()
                && socket.head.token() == null;
        if (!sessionMayHelp && !socket.session.isMissing()) {
            socket.refuse(failure);
        } else if (wantsWelcome()) {
            socket.send(new Message(MessageType.HELLO, Map.of(), 0).failure(failure));
        }
    }

    void close() {
        if (joinDeadline != null) {
            joinDeadline.cancel();
            joinDeadline = null;
        }
    }

    /** The URL's key serves until the connection has been in its namespace once. */
    private @Nullable Resume resume() {
        Resume asked = Resume.fromQuery(socket.head, socket.outbox);
        return asked == null || !wasInOwn ? asked : new Resume("", "", socket.outbox);
    }

    private void awaitAdmission() {
        if (joinDeadline == null) {
            LimitSettings limits = socket.hub.limits();
            joinDeadline = socket.connection
                    .loop()
                    .after(
                            limits.get(Limit.HANDSHAKE_MILLIS),
                            () -> socket.close(Closure.refused(limits.exceeded(Limit.HANDSHAKE_MILLIS))));
        }
    }

    /** A renewal has no id, so only its failure is sent. */
    private void renew(String namespace, String topic) {
        Message request = new Message(MessageType.SUBSCRIBE, Map.of("topic", Json.of(topic)), topic.length());
        member(namespace).subscribe(subscription(request, namespace, true));
    }

    private void noteTopicsOf(Member member) {
        member.client().rooms().stream()
                .filter(member.namespace().definition()::isTopic)
                .forEach(topic -> note(member.namespace().name(), topic, true));
    }

    private void note(String namespace, String topic, boolean subscribed) {
        Set<String> names = topics.computeIfAbsent(namespace, any -> new LinkedHashSet<>());
        if (subscribed) {
            names.add(topic);
        } else {
            names.remove(topic);
        }
        if (names.isEmpty()) {
            topics.remove(namespace);
        }
    }
}
