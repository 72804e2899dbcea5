package dev.patchbay.internal.recovery;

import dev.patchbay.DisconnectReason;
import dev.patchbay.internal.broker.History;
import dev.patchbay.internal.broker.StoredSession;
import dev.patchbay.internal.config.RecoverySettings;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Target;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A session while one connection has it: keeps its position saved, and leaves it to the next connection with its work in
 * order. Owned by the connection's loop.
 */
public final class Session {
    private final Sessions sessions;
    private final History history;
    private final SessionClient client;
    private final Scope scope;
    private final RecoverySettings settings;
    private final Handovers.Owner owner;
    private final TaskForwarding tasks;
    private final Timer timer;
    private final Checkpoints checkpoints;

    private StoredSession stored;
    private long lastSent;
    private long greetedAt;
    private boolean connected;

    /** Whether a save after a change of rooms is on its way, and whether they have changed again since. */
    private boolean savingRooms;

    private boolean roomsUnsaved;

    /** Whether the session is over, so that it must not be saved again. */
    private boolean ended;

    /** Null unless the client is still being sent what it missed. */
    private @Nullable CatchUp catchUp;

    /** Completes when the former connection's hooks and calls have ended. Null unless the client has resumed. */
    private volatile @Nullable CompletableFuture<?> handover;

    Session(
            Sessions sessions,
            SessionClient client,
            Scope scope,
            RecoverySettings settings,
            Handovers.Owner owner,
            StoredSession stored) {
        this.sessions = sessions;
        this.history = sessions.broker.history();
        this.client = client;
        this.scope = scope;
        this.settings = settings;
        this.owner = owner;
        this.stored = stored;
        this.checkpoints = new Checkpoints(stored.checkpoints());
        this.tasks = new TaskForwarding(sessions, client, scope, settings, stored.key());
        this.timer = client.loop().timer(this::saveRegularly);
    }

    /** Any thread. */
    public boolean isRecovered() {
        return handover != null;
    }

    /** The secret that the client resumes by. */
    public String key() {
        return stored.key();
    }

    /** The offset for a client that has just been let in to resume from, until it gets an event. */
    public long greetedAt() {
        return greetedAt;
    }

    public TaskForwarding tasks() {
        return tasks;
    }

    /** Notes a live event that is being sent. */
    public void sent(Event event) {
        if (event.isKept()) {
            lastSent = event.offset();
        }
    }

    /** A join or leave has reached the client. With a checkpoint here, it no longer needs the history to keep that. */
    public void changeApplied() {
        if (catchUp == null) {
            addCheckpoint(false);
            saveRooms();
        }
    }

    public CompletionStage<Void> saveAttributes() {
        return connected && !ended ? save() : Futures.DONE;
    }

    /** Cancels a task that an earlier connection began. The future gives whether there was one, on any thread. */
    public CompletableFuture<Boolean> cancelEarlierTask(@Nullable String id) {
        CompletableFuture<?> former = handover;
        String key = key();
        return former == null
                ? CompletableFuture.completedFuture(false)
                : former.thenCompose(done -> sessions.detachedTasks.cancel(key, id));
    }

    /** Ends the session for good, so that the client's next attempt to resume is a gap. */
    public void end() {
        if (!ended) {
            ended = true;
            timer.cancel();
            history.end(scope, stored);
            tasks.end();
            cancelEarlierTask(null);
        }
    }

    /** The client is going. Called while it still has its rooms. */
    public void leave(DisconnectReason reason) {
        connected = false;
        timer.cancel();
        if (reason == DisconnectReason.CLIENT_LEFT || reason == DisconnectReason.SERVER_DISCONNECTED) {
            end();
        }
        if (ended) {
            return;
        }
        if (reason != DisconnectReason.REPLACED) {
            addCheckpoint(true);
            saveForReturn();
        }
        tasks.detach();
    }

    /** The client has gone, and its last hook is queued. The next connection may begin once that has run. */
    public void handOverWhenIdle() {
        client.calls().whenIdle(() -> {
            Map<String, Object> attributes = client.identity().attributes();
            boolean matter =
                    !ended && !(attributes.isEmpty() && stored.attributes().isEmpty());
            if (matter && !attributes.equals(stored.attributes())) {
                saveForReturn();
            }
            owner.end(client.loop(), matter ? Optional.of(attributes) : Optional.empty());
        });
    }

    void enterAsNew() {
        greetedAt = stored.latest().through();
        enter(() -> client.rooms().advance(greetedAt));
        saveAttributesIfChanged();
    }

    void enterAsRecovered(Replay replay, Resume resume, CompletableFuture<?> formerEnded) {
        handover = formerEnded;
        greetedAt = replay.cursor();
        // An offset from before this session, which a stock client keeps, counts as none.
        StoredSession.Checkpoint latest = stored.latest();
        lastSent = Math.max(latest.lastSent(), resume.received() > latest.through() ? resume.received() : 0);
        CatchUp behind = new CatchUp(replay, lastSent);
        catchUp = behind;
        addCheckpoint(true);
        enter(() -> {
            if (!replay.isDone()) {
                Loop loop = client.loop();
                new ReplayStream(replay, scope, history, loop, sessions.schedulerOf(loop), resume.output(), behind);
            }
            client.rooms().advance(replay.top());
            replay.roomsAtTop().forEach(client::join);
        });
        if (replay.isDone()) {
            behind.caughtUp();
        } else {
            saveAttributes();
        }
    }

    void saveAttributesIfChanged() {
        if (!client.identity().attributes().equals(stored.attributes())) {
            saveAttributes();
        }
    }

    private void enter(Runnable restore) {
        connected = true;
        owner.onTakeover(() -> client.loop().execute(client::replace));
        timer.setAt(client.loop().now() + settings.checkpointInterval().toMillis());
        client.admit(this, restore);
    }

    private void saveRegularly() {
        timer.setAt(client.loop().now() + settings.checkpointInterval().toMillis());
        addCheckpoint(true);
        save();
    }

    /** One save at a time, so that a rush of joins costs a few. */
    private void saveRooms() {
        roomsUnsaved = savingRooms;
        if (savingRooms || !connected || ended) {
            return;
        }
        savingRooms = true;
        save().whenCompleteAsync(
                        (none, thrown) -> {
                            savingRooms = false;
                            if (roomsUnsaved) {
                                saveRooms();
                            }
                        },
                        client.loop());
    }

    private CompletionStage<Void> save() {
        LongConsumer advance = top -> client.loop().execute(() -> client.rooms().advance(top));
        return history.save(scope, upToDate(), settings.sessionLifetime(), true, advance);
    }

    private void saveForReturn() {
        history.save(scope, upToDate(), settings.window(), false, top -> {});
    }

    private StoredSession upToDate() {
        stored = stored.withAttributes(client.identity().attributes()).with(owner.name, checkpoints.toList());
        return stored;
    }

    /** While the client catches up, live events only wait behind the replay, and prove nothing. */
    private void addCheckpoint(boolean regular) {
        StoredSession.Checkpoint now = catchUp == null
                ? new StoredSession.Checkpoint(
                        lastSent, client.rooms().position(), client.rooms().joined())
                : new StoredSession.Checkpoint(
                        catchUp.lastReplayed, catchUp.replay.cursor(), catchUp.replay.roomsAtCursor());
        checkpoints.add(now, regular);
    }

    private final class CatchUp implements ReplayStream.Listener {
        private final Replay replay;
        private long lastReplayed;

        CatchUp(Replay replay, long lastSent) {
            this.replay = replay;
            this.lastReplayed = lastSent;
        }

        @Override
        public void deliver(Event event, Target target, Set<String> rooms) {
            lastReplayed = event.offset();
            client.deliver(event, target, rooms);
        }

        @Override
        public void roomsChanged(Action change, long offset) {
            if (change instanceof Action.Leave leave && client.tellOfLeave(leave, offset)) {
                lastReplayed = offset;
            }
            addCheckpoint(false);
            saveRooms();
        }

        @Override
        public void caughtUp() {
            catchUp = null;
            lastSent = Math.max(lastSent, lastReplayed);
            // Or a client whose connections are all taken over before a regular save would keep its oldest checkpoint.
            if (connected && !ended) {
                addCheckpoint(true);
                save();
            }
        }

        @Override
        public void brokenOff(boolean forGood) {
            // A connection that has gone may have left the session to one that is further on.
            if (forGood && connected) {
                end();
            }
            client.reconnect();
        }
    }
}
