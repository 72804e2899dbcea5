package dev.patchbay.internal.hub;

import dev.patchbay.Audience;
import dev.patchbay.Client;
import dev.patchbay.internal.calls.Caller;
import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.calls.Workload;
import dev.patchbay.internal.limits.AddressCounts;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.recovery.Session;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link Membership} as its calls see it. */
final class MembershipCaller implements Caller {
    private final Membership membership;

    MembershipCaller(Membership membership) {
        this.membership = membership;
    }

    @Override
    public Loop loop() {
        return membership.loop();
    }

    @Override
    public Client client() {
        return membership.client;
    }

    @Override
    public Audience audience(Target target) {
        return membership.namespace.onBehalfOf(membership.effects::track, target);
    }

    @Override
    public void onLoop(int size, Runnable job) {
        membership.effects.onLoop(size, job);
    }

    @Override
    public Workload workload() {
        return membership.connection.workload();
    }

    @Override
    public void received(Invocation invocation) {
        Node node = membership.node;
        node.checkNotDraining();
        node.limits.checkName("an event", invocation.event());
        node.observers.received(membership.member, invocation);
    }

    @Override
    public boolean isObserved() {
        return !membership.node.observers.isEmpty();
    }

    @Override
    public void answered(String handler, @Nullable Failure failure, long nanos) {
        membership.node.observers.answered(membership.member, handler, failure, nanos);
    }

    @Override
    public void report(Failure failure) {
        if (membership.isConnected()) {
            membership.peer.report(failure);
        }
    }

    @Override
    public boolean forwardProgress(Invocation task, Json value) {
        Session session = membership.session();
        return session != null && session.tasks().progress(task, value);
    }

    @Override
    public boolean forwardResult(Invocation task, List<Json> values, @Nullable Failure failure) {
        Session session = membership.session();
        return session != null && session.tasks().result(task, values, failure);
    }

    @Override
    public @Nullable String sharedAllowance() {
        if (!membership.connection.isOneRequest()) {
            return null;
        }
        String user = membership.identity.user().id();
        return user.isEmpty()
                ? AddressCounts.keyOf(membership.credentials.head().remoteAddress())
                : Target.userKey(user);
    }
}
