package dev.patchbay.internal.recovery;

import dev.patchbay.internal.admission.Bans;
import dev.patchbay.internal.broker.Broker;
import dev.patchbay.internal.config.RecoverySettings;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Values;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** What all of one node's resumable clients share. Thread-safe. */
public final class Sessions {
    final Broker broker;
    final Bans bans;
    final LimitSettings limits;
    final Handovers handovers;
    final DetachedTasks detachedTasks;
    private final List<ReplayScheduler> schedulers;

    public Sessions(Broker broker, Bans bans, LimitSettings limits, Values values, List<Loop> loops) {
        this.broker = broker;
        this.bans = bans;
        this.limits = limits;
        this.handovers = new Handovers(broker, values);
        this.detachedTasks = new DetachedTasks(broker);
        this.schedulers = loops.stream().map(ReplayScheduler::new).toList();
    }

    /** Makes this node known to those that take over its sessions. Not needed if no namespace has recovery. */
    public void start() {
        handovers.listen();
    }

    /** Resumes or opens a session for a client that has passed authentication, and admits or refuses it. On its loop. */
    public void begin(SessionClient client, Resume resume, Scope scope, RecoverySettings settings) {
        new Resumption(this, client, resume, scope, settings).begin();
    }

    /** Answers another node's question about a session. */
    public CompletableFuture<Json> consulted(Json question) {
        String owner = question.stringField("owner");
        return owner == null ? detachedTasks.answer(question) : handovers.answer(owner);
    }

    ReplayScheduler schedulerOf(Loop loop) {
        return schedulers.get(loop.index());
    }
}
