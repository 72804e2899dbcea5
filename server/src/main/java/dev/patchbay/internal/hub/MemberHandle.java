package dev.patchbay.internal.hub;

import dev.patchbay.DisconnectReason;
import dev.patchbay.Handlers;
import dev.patchbay.Refusal;
import dev.patchbay.Task;
import dev.patchbay.internal.admission.Identity;
import dev.patchbay.internal.calls.Handler;
import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.calls.Workload;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.namespaces.Definition;
import dev.patchbay.internal.namespaces.LiveNamespace;
import dev.patchbay.internal.namespaces.ServedClient;
import dev.patchbay.internal.recovery.Session;
import dev.patchbay.internal.wire.Json;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** A {@link Membership} as a dialect holds it. */
final class MemberHandle implements Member {
    /** What a cancellation that has to wait counts as, so that a flood of them meets back-pressure. */
    private static final int CANCEL_WEIGHT = 4096;

    private final Membership membership;

    MemberHandle(Membership membership) {
        this.membership = membership;
    }

    @Override
    public void call(Invocation invocation) {
        membership.calls.dispatch(definition().handlerFor(invocation.event()), invocation);
    }

    @Override
    public void runTask(Invocation invocation, Handlers.Reply<Task> work) {
        membership.calls.dispatch(definition().task(work), invocation);
    }

    @Override
    public void runInTurn(Invocation invocation, Runnable step) {
        Handler handler =
                Handler.builtIn("a dialect's step", definition().callContext(), (client, unused) -> step.run());
        membership.calls.dispatch(handler, invocation);
    }

    @Override
    public void subscribe(Invocation invocation) {
        membership.calls.dispatch(definition().subscribeHandler(), invocation);
    }

    @Override
    public void unsubscribe(Invocation invocation) {
        membership.calls.dispatch(definition().unsubscribeHandler(), invocation);
    }

    @Override
    public CompletionStage<Boolean> cancel(String cancelId) {
        CompletableFuture<Boolean> found = new CompletableFuture<>();
        membership.calls.whenOpen(CANCEL_WEIGHT + cancelId.length(), () -> cancelNow(cancelId, found));
        return found;
    }

    @Override
    public boolean handles(String event) {
        return namespace().settings().handlers().containsKey(event);
    }

    @Override
    public boolean isTask(String event) {
        Handler handler = definition().handlerFor(event);
        return handler != null && handler.isTask();
    }

    @Override
    public void answered(long questionId, List<Json> values) {
        membership.settle(questionId, answer -> answer.complete(values));
    }

    @Override
    public void declined(long questionId, Refusal why) {
        membership.settle(questionId, answer -> answer.completeExceptionally(why));
    }

    @Override
    public void report(Failure failure) {
        membership.peer.report(failure);
    }

    @Override
    public void end(DisconnectReason reason) {
        membership.end(reason);
    }

    @Override
    public @Nullable String sessionKey() {
        Session session = membership.session();
        return session == null ? null : session.key();
    }

    @Override
    public Json welcome() {
        Session session = membership.session();
        return Json.object()
                .put("id", id())
                .put("recovered", isRecovered())
                .put("key", sessionKey())
                .put("offset", session == null ? null : String.valueOf(session.greetedAt()))
                .build();
    }

    @Override
    public boolean isRecovered() {
        Session session = membership.session();
        return session != null && session.isRecovered();
    }

    @Override
    public boolean isConnected() {
        return membership.isConnected();
    }

    @Override
    public String id() {
        return membership.id();
    }

    @Override
    public long createdAtMillis() {
        return membership.createdAtMillis;
    }

    @Override
    public LiveNamespace namespace() {
        return membership.namespace;
    }

    @Override
    public ServedClient client() {
        return membership.client;
    }

    @Override
    public Snapshot snapshot() {
        Identity identity = membership.identity;
        Set<String> rooms = Collections.unmodifiableSet(new LinkedHashSet<>(membership.rooms.joined()));
        return new Snapshot(identity.id(), identity.user(), rooms, identity.attributes(), identity.arrival());
    }

    @Override
    public Loop loop() {
        return membership.loop();
    }

    @Override
    public Workload workload() {
        return membership.connection.workload();
    }

    @Override
    public String transport() {
        return membership.connection.transport();
    }

    private void cancelNow(String cancelId, CompletableFuture<Boolean> found) {
        Session session = membership.session();
        boolean own = membership.calls.cancel(cancelId);
        if (own || session == null || !session.isRecovered()) {
            found.complete(own);
            return;
        }
        workload().charge(CANCEL_WEIGHT);
        session.cancelEarlierTask(cancelId)
                .thenAcceptAsync(
                        earlier -> {
                            workload().charge(-CANCEL_WEIGHT);
                            found.complete(earlier);
                        },
                        loop());
    }

    private Definition definition() {
        return namespace().definition();
    }
}
