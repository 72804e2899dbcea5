package dev.patchbay.internal.dialect.jsonrpc;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Refusal;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.wire.Footprint;
import dev.patchbay.internal.wire.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One message from a client, a request or a batch of them, and the answer that gathers for it. Loop-owned. */
final class RpcMessage {
    private final Member member;

    /** Null over POST, which carries nothing but the answer. */
    private final @Nullable RpcSocket socket;

    private final Consumer<@Nullable Json> onAnswered;
    private final List<Json> responses = new ArrayList<>(1);
    private boolean batch;
    private int open;
    private long gatheredBytes;

    /** {@code onAnswered} runs once every request has ended, with null if none of them gets a response. */
    RpcMessage(Member member, @Nullable RpcSocket socket, Consumer<@Nullable Json> onAnswered) {
        this.member = member;
        this.socket = socket;
        this.onAnswered = onAnswered;
    }

    void handle(Json message, LimitSettings limits) {
        List<Json> requests = message.is(Json.Kind.ARRAY) ? message.elements() : List.of(message);
        if (requests.isEmpty()) {
            onAnswered.accept(RpcMessages.invalid(Json.NULL, "the batch is empty"));
        } else if (requests.size() > limits.get(Limit.BATCH_LENGTH)) {
            onAnswered.accept(RpcMessages.invalid(
                    Json.NULL, limits.exceeded(Limit.BATCH_LENGTH).getMessage()));
        } else {
            batch = message.is(Json.Kind.ARRAY);
            open = requests.size();
            // A call that waits must not keep its whole batch in memory.
            requests.forEach(request -> handleOne(request.trimmed()));
        }
    }

    /** One request has ended, with this response or with none. */
    void ended(@Nullable Json response) {
        if (response != null) {
            responses.add(response);
            gathered(open > 1 ? Footprint.ofArray(response.size()) : 0);
        }
        if (--open == 0) {
            gathered(-gatheredBytes);
            onAnswered.accept(responses.isEmpty() ? null : batch ? Json.array(responses) : responses.get(0));
        }
    }

    @Nullable
    RpcSocket socket() {
        return socket;
    }

    private void gathered(long bytes) {
        gatheredBytes += bytes;
        member.workload().hold(bytes);
    }

    private void handleOne(Json request) {
        if (!request.is(Json.Kind.OBJECT)) {
            ended(RpcMessages.invalid(
                    Json.NULL, "expected an object, got " + request.kind().phrase()));
            return;
        }
        Map<String, Json> fields = request.fields();
        Json id = fields.getOrDefault("id", Json.NULL);
        Json method = fields.getOrDefault("method", Json.NULL);
        Json params = fields.getOrDefault("params", Json.NULL);
        Json version = fields.getOrDefault("jsonrpc", Json.NULL);
        if (!id.is(Json.Kind.STRING) && !id.is(Json.Kind.NUMBER) && !id.is(Json.Kind.NULL)) {
            ended(RpcMessages.invalid(Json.NULL, "'id' must be a string, a number or null"));
        } else if (!version.is(Json.Kind.STRING) || !version.string().equals("2.0")) {
            ended(RpcMessages.invalid(id, "'jsonrpc' must be \"2.0\""));
        } else if (socket != null
                && !fields.containsKey("method")
                && (fields.containsKey("result") || fields.containsKey("error"))) {
            takeAnswer(id, fields);
            ended(null);
        } else if (!method.is(Json.Kind.STRING)) {
            ended(RpcMessages.invalid(id, "'method' must be a string"));
        } else if (!params.is(Json.Kind.ARRAY) && !params.is(Json.Kind.OBJECT) && !params.is(Json.Kind.NULL)) {
            ended(RpcMessages.invalid(
                    id,
                    "'params' must be an array or an object, not "
                            + params.kind().phrase()));
        } else {
            new RpcCall(this, method.string(), params, fields, request.textSize()).route(member);
        }
    }

    private void takeAnswer(Json id, Map<String, Json> fields) {
        if (!id.toString().matches("\\d{1,18}")) {
            return;
        }
        long question = Long.parseLong(id.toString());
        Json result = fields.get("result");
        if (result != null) {
            member.answered(question, List.of(result));
        } else {
            String cause = requireNonNull(fields.get("error")).stringField("message");
            member.declined(question, new Refusal(502, "the client answered with an error: " + cause));
        }
    }
}
