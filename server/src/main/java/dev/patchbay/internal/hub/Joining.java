package dev.patchbay.internal.hub;

import dev.patchbay.Client;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import dev.patchbay.internal.admission.Admission;
import dev.patchbay.internal.admission.Identity;
import dev.patchbay.internal.broker.StoredSession;
import dev.patchbay.internal.calls.Calls;
import dev.patchbay.internal.config.RecoverySettings;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.Ids;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.namespaces.Definition;
import dev.patchbay.internal.recovery.Resume;
import dev.patchbay.internal.recovery.Session;
import dev.patchbay.internal.recovery.SessionClient;
import dev.patchbay.internal.rooms.RoomMembership;
import dev.patchbay.internal.transport.Closure;
import java.util.List;
import java.util.Set;

/** Takes a {@link Membership} from its request to being in, and then stands for it before its session. Loop-owned. */
final class Joining implements SessionClient {
    /** What a waiting admission counts as, so that joining and leaving in a loop meets back-pressure. */
    private static final int WEIGHT = 4096;

    private final Membership membership;

    /** A ban after this covers the client. A resume changes the arrival that it is taken from. */
    private final long began;

    /** The topics with a rechecked rule that the client may resume in. Written before its approval is queued. */
    private Set<String> confirmedTopics = Set.of();

    Joining(Membership membership) {
        this.membership = membership;
        this.began = membership.identity.arrival();
    }

    /**
     * Throws if a ban has come since an admission began, or since the request or the session that it rests on named its
     * user: a connection that stays open must not bring that user back. Any thread.
     */
    static void checkBans(Membership membership, User user, long began) {
        Credentials credentials = membership.credentials;
        long vouchedAt = Math.max(credentials.vouchedAt(), membership.connection.openedAt);
        membership.node.bans.check(credentials.head().user().id(), vouchedAt);
        membership.node.bans.check(user.id(), began);
    }

    /** Ends by admitting or refusing the client. A namespace without rules admits at once. */
    void begin() {
        if (admission().isOpenTo(identity().user()) && !admission().rechecksTopics()) {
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
        return admission().bars(identity().user(), room)
                || (admission().isRechecked(room) && !confirmedTopics.contains(room));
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
            checkBans();
            admission().runMiddleware(client, this::checkBans);
            if (admission().rechecksTopics()) {
                recheckTopics();
            }
            loop().execute(this::approve);
        } catch (Throwable thrown) {
            Failure failure =
                    membership.node.failures.of(thrown, "the admission to " + membership.namespace, client.handshake());
            loop().execute(() -> membership.refuse(failure));
        }
    }

    /** On a worker. A topic that the session gains after this look is not confirmed, and so means a gap. */
    private void recheckTopics() throws Exception {
        Resume resume = membership.credentials.resume();
        Scope scope = membership.namespace.scope();
        if (resume == null || scope.journal() == null || !Ids.isWellFormed(resume.key())) {
            return;
        }
        StoredSession stored =
                membership.node.broker.history().load(scope, resume.key()).get().orElse(null);
        User user = identity().user();
        if (stored == null
                || !stored.userId().equals(user.id())
                || !stored.namespace().equals(scope.namespace())) {
            return;
        }
        Client asResumed = membership.client.rehearsal();
        stored.attributes().forEach(asResumed::set);
        identity().attributes().forEach(asResumed::set);
        List<String> rooms = stored.checkpoints().stream()
                .flatMap(checkpoint -> checkpoint.rooms().stream())
                .distinct()
                .toList();
        confirmedTopics = admission().confirm(asResumed, rooms);
    }

    /** The client has passed the namespace's rules. It is admitted once the broker is ready for it. */
    private void approve() {
        if (!isJoining()) {
            return;
        }
        try {
            checkBans();
        } catch (Refusal banned) {
            membership.refuse(membership.node.failures.of(banned));
            return;
        }
        RecoverySettings settings = membership.namespace.settings().recovery();
        Resume resume = membership.credentials.resume();
        if (settings == null || resume == null) {
            admitWithoutSession();
        } else {
            membership.node.sessions.begin(this, resume, membership.namespace.scope(), settings);
        }
        if (isJoining()) {
            membership.node.bans.outsidersOf(loop()).keep(membership);
        }
    }

    private void checkBans() {
        checkBans(membership, identity().user(), began);
    }

    private Admission admission() {
        return membership.namespace.definition().admission();
    }
}
