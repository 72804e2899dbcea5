package dev.patchbay.internal.hub;

import dev.patchbay.DisconnectReason;
import dev.patchbay.Refusal;
import dev.patchbay.internal.calls.Workload;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Ids;
import dev.patchbay.internal.namespaces.LiveNamespace;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.RequestHead;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One client program's link to the server, with its memberships and its share of the inbound queue. Loop-owned. */
public final class Connection implements Workload {
    /** The name under which the node also counts the connections that are on long polling now. */
    public static final String POLLING = "polling";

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
    }

    private final Node node;
    private final Shard shard;
    private final String dialect;
    private final RequestHead head;
    private final Wire wire;

    /** Replaced, never changed, so that other threads may read it. */
    private volatile List<Member> members = List.of();

    private long inboundBytes;
    private long questions;
    private boolean paused;
    private boolean polling;
    private boolean closed;

    Connection(Node node, Shard shard, String dialect, RequestHead head, Wire wire) {
        this.head = head;
        this.node = node;
        this.shard = shard;
        this.dialect = dialect;
        this.wire = wire;
        node.connectionCounts.count(dialect, head, 1);
        shard.connections.add(this);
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
            membership = new Membership(node, this, admissible(namespace), id, credentials, peer);
        } catch (Refusal refusal) {
            peer.refused(node.failures.of(refusal));
            return null;
        }
        Member member = membership.member;
        members = members.isEmpty()
                ? List.of(member)
                : Stream.concat(members.stream(), Stream.of(member)).toList();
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
            node.connectionCounts.count(dialect, head, -1);
            shard.connections.remove(this);
        }
    }

    public void setPolling(boolean now) {
        if (now != polling) {
            polling = now;
            node.connectionCounts.of(POLLING).addAndGet(now ? 1 : -1);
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
        return paused;
    }

    String dialect() {
        return dialect;
    }

    public Loop loop() {
        return shard.loop;
    }

    @Override
    public void charge(int bytes) {
        inboundBytes += bytes;
        int limit = node.limits.get(Limit.INBOUND_BYTES);
        boolean full = paused ? inboundBytes > limit / 2 : inboundBytes > limit;
        if (full != paused) {
            paused = full;
            if (full) {
                node.limits.count(Limit.INBOUND_BYTES);
            }
            wire.setReading(!full);
        }
    }

    @Override
    public void beginWork(int weight) {
        shard.busy++;
        charge(weight);
    }

    @Override
    public void endWork(int weight) {
        shard.busy--;
        charge(-weight);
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
