package dev.patchbay.internal.hub;

import dev.patchbay.DisconnectReason;
import dev.patchbay.Refusal;
import dev.patchbay.internal.admission.ConnectionCounts;
import dev.patchbay.internal.calls.Workload;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.MemoryBudget;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Ids;
import dev.patchbay.internal.namespaces.LiveNamespace;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.RequestHead;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One client program's link to the server, with its memberships and its share of the inbound queue. Loop-owned. */
public final class Connection implements Workload.Owner, ConnectionCounts.Handshake {
    /** The name under which the node also counts the connections that are on long polling now. */
    public static final String POLLING = "polling";

    /** Roughly what an idle connection with one membership takes of the heap, beside its head and its transport. */
    private static final int CONNECTION_BYTES = 2048;

    /** What the hub may ask of the dialect about the whole connection. */
    public interface Wire {
        void setReading(boolean reading);

        /** Whether the request's user stands without the namespace's authenticator, as in the test kit. */
        default boolean vouchesForUser() {
            return false;
        }

        /** Whether the connection lasts for a single request. */
        default boolean isOneRequest() {
            return false;
        }

        /** Closes the connection, and calls {@link Connection#closed} before it returns. */
        void shut(Closure closure);

        /** The same, without waiting for the client to read what it has been sent. */
        default void abort(Closure closure) {
            shut(closure);
        }
    }

    /** A ban after this covers the user that the request came with. */
    final long openedAt;

    private final Node node;
    private final Shard shard;
    private final String dialect;
    private final RequestHead head;
    private final Wire wire;

    /** Replaced, never changed, so that other threads may read it. */
    private volatile List<Member> members = List.of();

    private final Workload workload;
    private int footprint;
    private long questions;
    private boolean isHandshake;
    private boolean proven;
    private boolean polling;
    private boolean closed;

    Connection(Node node, Shard shard, String dialect, RequestHead head, Wire wire) {
        this.head = head;
        this.node = node;
        this.shard = shard;
        this.dialect = dialect;
        this.wire = wire;
        this.openedAt = node.bans.now();
        this.workload = new Workload(this, node.limits);
        workload.hold(head.footprint());
        countFootprint(head.wantsWebSocket());
        node.connectionCounts.count(head, 1);
        node.connectionCounts.of(dialect).incrementAndGet();
        shard.connections.add(this);
        updateHandshake();
    }

    /**
     * Asks to join a namespace. The peer hears the outcome, perhaps before this returns. Calls may be passed to the
     * member at once: they wait for the outcome.
     *
     * @return null if the peer has already been refused
     */
    public @Nullable Member join(String namespace, Credentials credentials, Peer peer) {
        return join(namespace, Ids.next(), credentials, peer);
    }

    /** As {@link #join(String, Credentials, Peer)}, for a wire on which the client chooses how its id looks. */
    public @Nullable Member join(String namespace, String id, Credentials credentials, Peer peer) {
        Membership membership;
        try {
            workload.checkRoom(Membership.footprintOf(credentials));
            membership = new Membership(node, this, admissible(namespace), id, credentials, peer);
        } catch (Refusal refusal) {
            peer.refused(node.failures.of(refusal));
            return null;
        }
        Member member = membership.member;
        members = members.isEmpty()
                ? List.of(member)
                : Stream.concat(members.stream(), Stream.of(member)).toList();
        updateHandshake();
        new Joining(membership).begin();
        return member;
    }

    /** The membership of that namespace, admitted or waiting to be, or null. Any thread. */
    public @Nullable Member member(String namespace) {
        List<Member> current = members;
        for (int i = 0; i < current.size(); i++) {
            if (current.get(i).namespace().name().equals(namespace)) {
                return current.get(i);
            }
        }
        return null;
    }

    /** Whether the connection has been admitted to a namespace, and is still in it. */
    public boolean isInAnyNamespace() {
        for (Member member : members) {
            if (member.isConnected()) {
                return true;
            }
        }
        return false;
    }

    public List<Member> members() {
        return members;
    }

    /** Ends every membership. Further calls do nothing. */
    public void closed(DisconnectReason reason) {
        if (!closed) {
            closed = true;
            members.forEach(member -> member.end(reason));
            setPolling(false);
            setHandshake(false);
            node.connectionCounts.of(dialect).decrementAndGet();
            workload.connectionClosed();
        }
    }

    /** A client on long polling has made a second request. Until then, nothing shows that anybody is there. */
    public void proven() {
        if (!proven) {
            proven = true;
            updateHandshake();
            if (polling && !closed) {
                takeRoomForPolling();
            }
        }
    }

    public Workload workload() {
        return workload;
    }

    /** As {@link Workload#charge}. */
    public void charge(int bytes) {
        workload.charge(bytes);
    }

    @Override
    public void setReading(boolean reading) {
        wire.setReading(reading);
    }

    @Override
    public void evicted() {
        if (!closed) {
            wire.abort(Closure.evicted(node.limits));
        }
    }

    @Override
    public void finished() {
        node.connectionCounts.count(head, -1);
        node.limits.memory().holdForConnection(-footprint);
        shard.connections.remove(this);
    }

    @Override
    public void giveWay(Limit limit) {
        loop().execute(() -> {
            if (isHandshake) {
                wire.abort(new Closure(
                        DisconnectReason.CONNECTION_LOST,
                        1013,
                        node.limits.exceeded(limit).getMessage()));
            }
        });
    }

    boolean isClosed() {
        return closed;
    }

    /** A connection is a mere handshake while it is in no namespace, and not on its way into one. */
    private void updateHandshake() {
        setHandshake(!closed && (members.isEmpty() || (polling && !proven)));
    }

    private void setHandshake(boolean now) {
        if (now && !isHandshake) {
            node.connectionCounts.addHandshake(this, head);
        } else if (!now && isHandshake) {
            node.connectionCounts.removeHandshake(this);
        }
        isHandshake = now;
    }

    /** It was let in as a cheap handshake. */
    private void takeRoomForPolling() {
        if (node.limits.memory().hasRoomForRequest(0)) {
            countFootprint(false);
        } else {
            loop().execute(this::evicted);
        }
    }

    /** A client without a WebSocket nearly always has a request open. A polling handshake has not even a socket. */
    private void countFootprint(boolean onWebSocket) {
        MemoryBudget memory = node.limits.memory();
        int ofTransport = memory.socketBytes() + (onWebSocket ? 0 : memory.requestBytes());
        int bytes = CONNECTION_BYTES + (polling && !proven ? 0 : ofTransport);
        memory.holdForConnection(bytes - footprint);
        footprint = bytes;
    }

    public void setPolling(boolean now) {
        if (now != polling) {
            polling = now;
            node.connectionCounts.of(POLLING).addAndGet(now ? 1 : -1);
            countFootprint(!now);
        }
    }

    String transport() {
        return polling ? POLLING : head.wantsWebSocket() || head.query("EIO") != null ? "websocket" : "http";
    }

    boolean vouchesForUser() {
        return wire.vouchesForUser();
    }

    boolean isOneRequest() {
        return wire.isOneRequest();
    }

    /** Whether the hub has stopped the reading, in which case silence says nothing about the client. */
    public boolean isPaused() {
        return workload.isPaused();
    }

    String dialect() {
        return dialect;
    }

    @Override
    public Loop loop() {
        return shard.loop;
    }

    long nextQuestionId() {
        return questions++;
    }

    Shard shard() {
        return shard;
    }

    void close(Closure closure) {
        wire.shut(closure);
    }

    void forget(Member member) {
        members = members.stream().filter(other -> other != member).toList();
        updateHandshake();
    }

    private LiveNamespace admissible(String name) {
        node.checkNotDraining();
        LiveNamespace namespace = node.namespaces.find(node.limits.checkName("a namespace", name));
        if (namespace == null) {
            // Socket.IO's own wording, which its clients' users match on.
            throw new Refusal(404, "Invalid namespace");
        }
        if (members.size() >= node.limits.get(Limit.NAMESPACES_PER_CONNECTION)) {
            throw node.limits.exceeded(Limit.NAMESPACES_PER_CONNECTION);
        }
        return namespace;
    }
}
