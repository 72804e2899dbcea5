package dev.patchbay.internal.calls;

import dev.patchbay.Refusal;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Loop;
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
public final class Questions {
    private record Open(CompletableFuture<List<Json>> answer, Timer deadline) {}

    private final Loop loop;
    private final LimitSettings limits;
    private final Workload workload;
    private final Map<Long, Open> open = new HashMap<>();

    public Questions(Loop loop, LimitSettings limits, Workload workload) {
        this.workload = workload;
        this.loop = loop;
        this.limits = limits;
    }

    /** {@code send} writes the question, or throws a {@link Refusal} if the wire has no such thing. */
    public CompletableFuture<List<Json>> ask(long id, Event question, Duration timeout, Runnable send) {
        if (open.size() >= limits.get(Limit.QUESTIONS_PER_CLIENT)) {
            return CompletableFuture.failedFuture(limits.exceeded(Limit.QUESTIONS_PER_CLIENT));
        }
        try {
            send.run();
        } catch (Refusal cannotAnswer) {
            return CompletableFuture.failedFuture(cannotAnswer);
        }
        CompletableFuture<List<Json>> answer = new CompletableFuture<>();
        Timer deadline = loop.after(timeout.toMillis(), () -> {
            open.remove(id);
            workload.countQuestions(-1);
            answer.completeExceptionally(
                    new TimeoutException("no answer to '" + question.name() + "' in " + timeout.toMillis() + " ms"));
        });
        open.put(id, new Open(answer, deadline));
        workload.countQuestions(1);
        return answer;
    }

    /** Ends a question, unless it has ended. */
    public void settle(long id, Consumer<CompletableFuture<List<Json>>> how) {
        Open question = open.remove(id);
        if (question != null) {
            question.deadline.cancel();
            workload.countQuestions(-1);
            how.accept(question.answer);
        }
    }

    public void abandon() {
        for (Open question : open.values()) {
            question.deadline.cancel();
            question.answer.completeExceptionally(gone());
        }
        workload.countQuestions(-open.size());
        open.clear();
    }

    public static Refusal gone() {
        return new Refusal(410, "the client left before it answered");
    }
}
