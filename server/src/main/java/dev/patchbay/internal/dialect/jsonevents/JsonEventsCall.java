package dev.patchbay.internal.dialect.jsonevents;

import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import java.util.List;
import java.util.Map;

/** A named frame. With a {@code $call} header it gets progress and an answer that repeats the header's id. */
final class JsonEventsCall extends Invocation {
    private static final String HEADER = "$call";

    private final JsonEventsConnection connection;
    private final Map<String, Json> header;

    private JsonEventsCall(
            JsonEventsConnection connection, String event, List<Json> arguments, Map<String, Json> header, int size) {
        super(event, arguments, size);
        this.connection = connection;
        this.header = header;
    }

    /** Reads the fields that are left when the name has been taken out. */
    static JsonEventsCall read(JsonEventsConnection connection, String event, Map<String, Json> fields, int size) {
        Json header = fields.remove(HEADER);
        Json argument = fields.get("arguments");
        if (argument == null && !fields.isEmpty()) {
            JsonBuilder others = Json.object();
            fields.forEach(others::put);
            argument = others.build();
        }
        return new JsonEventsCall(
                connection,
                event,
                argument == null ? List.of() : List.of(argument),
                header != null && header.is(Json.Kind.OBJECT) ? header.fields() : Map.of(),
                size);
    }

    void route(Member member) {
        switch (event()) {
            case "subscribe" -> member.subscribe(this);
            case "unsubscribe" -> member.unsubscribe(this);
            case Invocation.CANCEL -> cancelOther(member::cancel);
            default -> member.call(this);
        }
    }

    @Override
    protected Map<String, Json> header() {
        return header;
    }

    @Override
    public boolean packsArguments() {
        return true;
    }

    @Override
    public boolean wantsReply() {
        return true;
    }

    @Override
    public void progress(Json value) {
        connection.send(connection
                .dialect
                .message(Invocation.PROGRESS, progressReport(value))
                .build());
    }

    @Override
    public void reply(List<Json> values) {
        if (header.containsKey("id")) {
            answer(event(), Json.single(values));
        } else if (!values.isEmpty() && !event().equals(Invocation.CANCEL)) {
            connection.outbox.send(connection.dialect.frame(event(), values, null));
        }
    }

    @Override
    public void fail(Failure failure) {
        if (header.containsKey("id")) {
            answer(Failure.EVENT, failure.toJson());
        } else {
            connection.report(failure);
        }
    }

    private void answer(String name, Json data) {
        Json echoed = Json.object().put("id", header.get("id")).build();
        connection.send(
                connection.dialect.message(name, data).put(HEADER, echoed).build());
    }
}
