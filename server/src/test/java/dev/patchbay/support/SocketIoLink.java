package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.internal.wire.Json;
import java.util.ArrayList;
import java.util.List;

/** Socket.IO 4 as a {@link Link}. */
final class SocketIoLink implements Link {
    private final Pipe pipe;
    private final Request request;
    private final String prefix;
    private final List<String> idsByAck = new ArrayList<>();

    SocketIoLink(Pipe pipe, Request request) {
        this.pipe = pipe;
        this.request = request;
        this.prefix = request.namespace().equals("/") ? "" : request.namespace() + ",";
    }

    @Override
    public Greeting greeting() {
        assertThat(pipe.next()).startsWith("0{");
        pipe.send("40" + prefix + "{" + member("pid", request.key()) + member("offset", request.offset()) + "'token':'"
                + request.user() + "'}");
        String answer = pipe.next();
        assertThat(answer).startsWith("40" + prefix + "{");
        Json welcome = Link.parse(answer.substring(2 + prefix.length()));
        String key = welcome.stringField("pid");
        return new Greeting(welcome.stringField("sid"), key, null, key != null && key.equals(request.key()));
    }

    @Override
    public Heard next() {
        String packet = pipe.next();
        if (packet.equals(Pipe.PONG)) {
            return Heard.PONG;
        }
        if (packet.equals(Pipe.CLOSED) || packet.equals("1") || packet.startsWith("41")) {
            return Heard.CLOSED;
        }
        assertThat(packet).containsPattern("^4[23]" + prefix + "\\d*\\[");
        int array = packet.indexOf('[');
        List<Json> values = Link.parse(packet.substring(array)).elements();
        return packet.startsWith("42")
                ? event(values)
                : ack(Integer.parseInt(packet.substring(2 + prefix.length(), array)), values);
    }

    @Override
    public void call(String id, String event, String argument, String members) {
        String header = "{'id':'" + id + "','event':'" + event + "'" + members + "}";
        pipe.send("42" + prefix + idsByAck.size() + "['patchbay:call'," + header + ",'" + argument + "']");
        idsByAck.add(id);
    }

    @Override
    public void cancel(String id) {
        pipe.send("42" + prefix + "['patchbay:cancel',{'id':'" + id + "'}]");
    }

    void sayGoodbye() {
        pipe.send("41" + prefix);
    }

    @Override
    public Pipe pipe() {
        return pipe;
    }

    private static Heard event(List<Json> values) {
        String name = values.get(0).string();
        Json first = values.get(1);
        Json last = values.get(values.size() - 1);
        // The stock client takes any last string for the offset.
        String offset = last.is(Json.Kind.STRING) ? last.string() : null;
        if (name.equals("patchbay:progress")) {
            return Heard.progress(first.stringField("id"), first.field("value"));
        }
        if (!name.equals("patchbay:result")) {
            return Heard.event(name, first, offset);
        }
        assertThat(offset).as("the offset of %s", first).isNotNull();
        Json error = first.field("error");
        return error == null
                ? Heard.answer(first.stringField("id"), first.field("value"), offset)
                : Heard.failure(first.stringField("id"), error.field("code"), offset);
    }

    private Heard ack(int ackId, List<Json> values) {
        assertThat(ackId).as("an ack's id, which this link must have used").isLessThan(idsByAck.size());
        Json value = values.isEmpty() ? Json.NULL : values.get(0);
        return value.field("emitError") == null
                ? Heard.answer(idsByAck.get(ackId), value, null)
                : Heard.failure(idsByAck.get(ackId), value.field("code"), null);
    }

    private static String member(String name, String value) {
        return value == null ? "" : "'" + name + "':'" + value + "',";
    }
}
