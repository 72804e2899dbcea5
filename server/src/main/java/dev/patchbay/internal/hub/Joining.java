package dev.patchbay.internal.hub;

import dev.patchbay.Client;
import dev.patchbay.internal.admission.Admission;
import dev.patchbay.internal.admission.Identity;
import dev.patchbay.internal.calls.Calls;
import dev.patchbay.internal.config.RecoverySettings;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.recovery.Resume;
import dev.patchbay.internal.recovery.Session;
import dev.patchbay.internal.recovery.SessionClient;
import dev.patchbay.internal.rooms.RoomMembership;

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
    public boolean isConnected() {
        return membership.isConnected();
    }

    @Override
    public boolean isBarredFrom(String room) {
        return admission().bars(identity().user(), room);
    }

    @Override
    public void admit(Runnable restore) {
        membership.admit(restore);
    }

    @Override
    public void admitWithoutSession() {
        membership.setSession(null);
        rooms().whenReachable(identity().user().id(), loop(), () -> admit(() -> {}));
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
    public void deliver(Event event) {
        membership.deliver(event);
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
            return;
        }
        Node node = membership.node;
        Session session = new Session(
                this,
                resume,
                membership.namespace.scope(),
                settings,
                node.broker.history(),
                node.bans,
                node.limits.get(Limit.ROOMS_PER_CLIENT));
        membership.setSession(session);
        session.begin();
    }

    private Admission admission() {
        return membership.namespace.definition().admission();
    }
}
