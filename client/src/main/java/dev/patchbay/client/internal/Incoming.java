package dev.patchbay.client.internal;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.Event;
import dev.patchbay.client.Payload;
import dev.patchbay.client.internal.link.Attempt;
import dev.patchbay.client.internal.link.Failures;
import dev.patchbay.client.internal.link.Loop;
import dev.patchbay.client.internal.link.Values;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An event, which may be a question. */
final class Incoming implements Event {
    final List<Json> values;

    private final String name;
    private final Values converter;

    /** Null once somebody has taken on the answer. Owned by the loop. */
    private Attempt.@Nullable Question question;

    Incoming(String name, List<Json> values, Values converter, Attempt.@Nullable Question question) {
        this.name = name;
        this.values = values;
        this.converter = converter;
        this.question = question;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<Payload> arguments() {
        return values.stream().map(converter::payload).toList();
    }

    @Override
    public Payload argument(int index) {
        return converter.payload(index < values.size() ? values.get(index) : Json.NULL);
    }

    /** Answers, if this is a question that is still open. The server learns that an answerer failed, but not why. */
    void answerWith(Supplier<@Nullable Object> answerer, Loop loop, Listeners listeners) {
        Attempt.Question asked = question;
        if (asked == null) {
            return;
        }
        question = null;
        CompletableFuture.completedFuture(answerer)
                .thenCompose(Incoming::stageOf)
                .thenApply(converter::json)
                .thenAcceptAsync(asked::answer, loop)
                .whenCompleteAsync(
                        (sent, thrown) -> {
                            if (thrown != null) {
                                String problem = "the answer to '" + name + "' failed";
                                listeners.error(Failures.typed(thrown, ClientException.Kind.CALLBACK, problem));
                                asked.refuse(500, problem);
                            }
                        },
                        loop);
    }

    void refuseIfUnanswered() {
        if (question != null) {
            question.refuse(404, "nothing answers '" + name + "'");
        }
    }

    @Override
    public String toString() {
        return name + " " + values;
    }

    private static CompletionStage<@Nullable Object> stageOf(Supplier<@Nullable Object> answerer) {
        Object answer = answerer.get();
        return answer instanceof CompletionStage<?> later
                ? later.thenApply(value -> value)
                : CompletableFuture.completedFuture(answer);
    }
}
