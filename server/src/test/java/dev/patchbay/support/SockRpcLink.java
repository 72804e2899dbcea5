package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.internal.wire.Json;

/** sock-rpc as a {@link Link}. */
record SockRpcLink(Pipe pipe) implements Link {
    @Override
    public Greeting greeting() {
        Json hello = Link.parse(pipe.next());
        assertThat(hello.field("messageType")).hasToString("0");
        return Greeting.of(hello.field("payload"));
    }

    @Override
    public Heard next() {
        String text = pipe.next();
        return switch (text) {
            case Pipe.CLOSED -> Heard.CLOSED;
            case Pipe.PONG -> Heard.PONG;
            default -> read(Link.parse(text));
        };
    }

    @Override
    public void call(String id, String event, String argument, String members) {
        pipe.send("{'messageType':32,'id':'%s','cmd':'%s','payload':'%s'%s}".formatted(id, event, argument, members));
    }

    @Override
    public void cancel(String id) {
        pipe.send("{'messageType':34,'id':'" + id + "','statusCode':670}");
    }

    private static Heard read(Json message) {
        String id = message.stringField("id");
        String offset = message.stringField("offset");
        Json payload = message.field("payload");
        Json status = message.field("statusCode");
        return switch (message.field("messageType").toString()) {
            case "49" -> Heard.event(message.stringField("topic"), first(payload.field("publish")), offset);
            case "34" -> Heard.progress(id, payload.field("status"));
            case "32" ->
                status.toString().equals("200")
                        ? Heard.answer(id, payload.field("response"), offset)
                        : Heard.failure(id, status, offset);
            default -> throw new AssertionError("an unexpected message: " + message);
        };
    }

    /** Several arguments come as an array. */
    private static Json first(Json value) {
        return value.is(Json.Kind.ARRAY) ? value.elements().get(0) : value;
    }
}
