package dev.patchbay.internal.hub;

import dev.patchbay.Client;
import dev.patchbay.internal.admission.Admission;
import dev.patchbay.internal.admission.Identity;
import dev.patchbay.internal.calls.Calls;
import dev.patchbay.internal.config.RecoverySettings;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.namespaces.Definition;
import dev.patchbay.internal.recovery.Resume;
import dev.patchbay.internal.recovery.Session;
import dev.patchbay.internal.recovery.SessionClient;
import dev.patchbay.internal.rooms.RoomMembership;
import dev.patchbay.internal.transport.Closure;
import java.util.Set;

/** Takes a {@link Membership} from its request to being in, and then stands for it before its session. Loop-owned. */
final class Joining implements SessionClient {
    /** What a waiting admission counts as, so that joining and leaving in a loop meets back-pressure. */
    private static final int WEIGHT = 4096;

    private final Membership membership;

    Joining(Membership membership) {
        this.membership = membership;
    }

    /** Ends by admitting or refusing the client. A namespace without rules admits at once. */
    void begin() {
        if (admission().isOpenTo(identity().user())) {
            approve();
        } else {
            calls().runHook(WEIGHT + membership.credentials.auth().size(), this::check);
        }
    }

    @Override
    public Loop loop() {
        return membership.loop();
    }

    @Override
    public Identity identity() {
        return membership.identity;
    }

    @Override
    public RoomMembership<?> rooms() {
        return membership.rooms;
    }

    @Override
    public Calls calls() {
        return membership.calls;
    }

    @Override
    public boolean isJoining() {
        return membership.isJoining();
    }

    @Override
    public boolean isBarredFrom(String room) {
        return admission().bars(identity().user(), room);
    }

    @Override
    public void admit(Session session, Runnable restore) {
        membership.admit(session, restore);
    }

    @Override
    public void admitWithoutSession() {

        rooms().whenReachable(identity().user().id(), loop(), () -> membership.admit(null, () -> {}));
    }

    @Override
    public void refuse(Throwable cause) {
        membership.refuse(membership.node.failures.of(cause, "the recovery of a session in " + membership.namespace));
    }

    @Override
    public void resumed(boolean recovered) {
        membership.node.observers.resumed(membership.member, recovered);
    }

    @Override
    public void join(String room) {
        membership.join(room);
    }

    @Override
    public void deliver(Event event, Target target, Set<String> rooms) {
        Definition namespace = membership.namespace.definition();
        membership.peer.deliver(
                membership.wantsTopics ? event.via(Broadcast.topicsAmong(rooms, target, namespace)) : event);
    }

    @Override
    public boolean tellOfLeave(Action.Leave leave, long offset) {
        Event notice = membership.noticeOf(leave, offset);
        if (notice != null) {
            membership.peer.deliver(notice);
        }
        return notice != null;
    }

    @Override
    public void inherited() {
        membership.presenceChanged();
    }

    @Override
    public void replace() {
        membership.apply(new Action.Replace());
    }

    @Override
    public void reconnect() {
        membership.connection.close(Closure.OUT_OF_STEP);
    }

    /** On a worker. */
    private void check() {
        Client client = membership.client;
        try {
            if (!membership.connection.vouchesForUser()) {
                identity().identify(admission().authenticate(client.handshake(), client.user()));
            }
            admission().runMiddleware(client);
            loop().execute(this::approve);
        } catch (Throwable thrown) {
            Failure failure =
                    membership.node.failures.of(thrown, "the admission to " + membership.namespace, client.handshake());
            loop().execute(() -> membership.refuse(failure));
        }
    }

    /** The client has passed the namespace's rules. It is admitted once the broker is ready for it. */
    private void approve() {
        if (!isJoining()) {
            return;
        }
        RecoverySettings settings = membership.namespace.settings().recovery();
        Resume resume = membership.credentials.resume();
        if (settings == null || resume == null) {
            admitWithoutSession();
        } else {
            membership.node.sessions.begin(this, resume, membership.namespace.scope(), settings);
        }
    }

    private Admission admission() {
        return membership.namespace.definition().admission();
    }
}
