package dev.patchbay.internal.hub;

import dev.patchbay.Refusal;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/** The questions that one client has yet to answer. Owned by the client's loop. */
final class Questions {
    private record Open(CompletableFuture<List<Json>> answer, Timer deadline) {}

    private final Member member;
    private final Map<Long, Open> open = new HashMap<>();

    Questions(Member member) {
        this.member = member;
    }

    CompletableFuture<List<Json>> ask(Event question, Duration timeout) {
        LimitSettings limits = member.hub().limits();
        if (!member.isConnected()) {
            return CompletableFuture.failedFuture(gone());
        }
        if (open.size() >= limits.get(Limit.QUESTIONS_PER_CLIENT)) {
            return CompletableFuture.failedFuture(limits.exceeded(Limit.QUESTIONS_PER_CLIENT));
        }
        // Counted by the connection, so that a late answer cannot be taken for one to a later membership.
        long id = member.connection().nextQuestionId();
        if (!member.peer().ask(question, id)) {
            String dialect = member.connection().dialect();
            return CompletableFuture.failedFuture(new Refusal(501, "a " + dialect + " client cannot answer"));
        }
        CompletableFuture<List<Json>> answer = new CompletableFuture<>();
        Timer deadline = member.loop().after(timeout.toMillis(), () -> {
            open.remove(id);
            answer.completeExceptionally(
                    new TimeoutException("no answer to '" + question.name() + "' in " + timeout.toMillis() + " ms"));
        });
        open.put(id, new Open(answer, deadline));
        return answer;
    }

    /** Ends a question, unless it has ended. */
    void settle(long id, Consumer<CompletableFuture<List<Json>>> how) {
        Open question = open.remove(id);
        if (question != null) {
            question.deadline.cancel();
            how.accept(question.answer);
        }
    }

    void abandon() {
        for (Open question : open.values()) {
            question.deadline.cancel();
            question.answer.completeExceptionally(gone());
        }
        open.clear();
    }

    private static Refusal gone() {
        return new Refusal(410, "the client left before it answered");
    }
}
