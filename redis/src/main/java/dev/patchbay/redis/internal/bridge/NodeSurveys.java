package dev.patchbay.redis.internal.bridge;

import static dev.patchbay.redis.internal.bridge.NodeProtocol.required;

import dev.patchbay.User;
import dev.patchbay.internal.broker.Delivery;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Ids;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** Lists and asks the clients of the Node servers. Thread-safe. */
final class NodeSurveys {
    /** How long the servers have to report, beyond the time that their clients have to answer. */
    private static final Duration GRACE = Duration.ofSeconds(2);

    private final NodeProtocol protocol;
    private final String uid;
    private final NodePublisher publisher;

    /** Each entry ends at its deadline. */
    private final Map<String, Survey> open = new ConcurrentHashMap<>();

    NodeSurveys(NodeProtocol protocol, String uid, NodePublisher publisher) {
        this.protocol = protocol;
        this.uid = uid;
        this.publisher = publisher;
    }

    CompletableFuture<Delivery.Gathered<Snapshot>> list(String namespace, Target target) {
        JsonBuilder request = Json.object()
                .put("type", NodeProtocol.FETCH)
                .put("opts", NodeProtocol.options(target, Json.EMPTY_OBJECT));
        return run(namespace, request, Duration.ZERO).thenApply(Survey::clients);
    }

    CompletableFuture<Delivery.Gathered<Delivery.Answer>> ask(
            String namespace, Target target, Event event, Duration timeout) {
        JsonBuilder request = Json.object()
                .put("type", NodeProtocol.ASK)
                .put("packet", NodeProtocol.packet(namespace, event))
                .put(
                        "opts",
                        NodeProtocol.options(
                                target,
                                Json.object().put("timeout", timeout.toMillis()).build()));
        return run(namespace, request, timeout).thenApply(Survey::answers);
    }

    void onResponse(Json response) {
        Survey survey = open.get(String.valueOf(response.stringField("requestId")));
        if (survey != null) {
            survey.take(response);
        }
    }

    private CompletableFuture<Survey> run(String namespace, JsonBuilder request, Duration answerTime) {
        String id = Ids.next();
        Survey survey = new Survey();
        open.put(id, survey);
        publisher
                .publish(
                        protocol.requests(namespace),
                        NodeValues.pack(
                                request.put("uid", uid).put("requestId", id).build()))
                .whenComplete((subscribers, failure) -> {
                    if (failure == null) {
                        // This node is one of them, and does not answer itself.
                        survey.expect(subscribers - 1);
                    } else {
                        survey.over.complete(null);
                    }
                });
        CompletableFuture<Void> timeUp =
                new CompletableFuture<Void>().completeOnTimeout(null, answerTime.toMillis(), TimeUnit.MILLISECONDS);
        timeUp.thenRun(survey::closeAnswers);
        return survey.over
                .completeOnTimeout(null, answerTime.plus(GRACE).toMillis(), TimeUnit.MILLISECONDS)
                .thenApply(ended -> {
                    // Frees the timer, which holds the survey.
                    timeUp.cancel(false);
                    open.remove(id);
                    return survey;
                });
    }

    private static final class Survey {
        private final CompletableFuture<Void> over = new CompletableFuture<>();
        private final List<Snapshot> clients = new ArrayList<>();
        private final List<Json> answers = new ArrayList<>();
        private long peers = Long.MAX_VALUE;
        private long reports;
        private long asked;
        private boolean takingAnswers = true;

        synchronized void closeAnswers() {
            takingAnswers = false;
            endIfWhole();
        }

        synchronized void expect(long count) {
            peers = count;
            endIfWhole();
        }

        synchronized void take(Json response) {
            Json sockets = response.field("sockets");
            if (sockets != null) {
                sockets.elements().forEach(socket -> clients.add(snapshot(socket)));
                reports++;
            } else if (response.field("clientCount") != null) {
                asked += NodeProtocol.number(response, "clientCount");
                reports++;
            } else if (takingAnswers) {
                answers.add(Objects.requireNonNullElse(response.field("packet"), Json.NULL));
            }
            endIfWhole();
        }

        synchronized Delivery.Gathered<Snapshot> clients() {
            return new Delivery.Gathered<>(List.copyOf(clients), reports < peers);
        }

        /** The adapter does not say whose an answer is, so these clients are only numbered. */
        synchronized Delivery.Gathered<Delivery.Answer> answers() {
            List<Delivery.Answer> all = IntStream.range(0, (int) Math.max(asked, answers.size()))
                    .mapToObj(
                            i -> new Delivery.Answer("node:" + i, i < answers.size() ? List.of(answers.get(i)) : null))
                    .toList();
            return new Delivery.Gathered<>(all, reports < peers);
        }

        private void endIfWhole() {
            if (reports >= peers && (answers.size() >= asked || !takingAnswers)) {
                over.complete(null);
            }
        }

        private static Snapshot snapshot(Json socket) {
            String id = required(socket, "id").string();
            Set<String> rooms = new LinkedHashSet<>(NodeProtocol.names(socket.field("rooms")));
            rooms.remove(id);
            Json data = Objects.requireNonNullElse(socket.field("data"), Json.NULL);
            Json issued = Objects.requireNonNullElse(socket.field("handshake"), Json.NULL)
                    .field("issued");
            return new Snapshot(
                    id,
                    User.ANONYMOUS,
                    Collections.unmodifiableSet(rooms),
                    data.is(Json.Kind.OBJECT) ? Map.copyOf(data.fields()) : Map.of(),
                    issued == null || !issued.is(Json.Kind.NUMBER)
                            ? 0
                            : (long) (Double.parseDouble(issued.toString()) * 1000));
        }
    }
}
