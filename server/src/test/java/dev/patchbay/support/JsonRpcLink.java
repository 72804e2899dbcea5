package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.internal.wire.Json;

/** JSON-RPC as a {@link Link}. */
record JsonRpcLink(Pipe pipe) implements Link {
    @Override
    public Greeting greeting() {
        Json message = Link.parse(pipe.next());
        assertThat(message.stringField("method")).isEqualTo("rpc.session");
        return Greeting.of(message.field("params"));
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
        pipe.send(
                "{'jsonrpc':'2.0','id':'%s','method':'%s','params':['%s']%s}".formatted(id, event, argument, members));
    }

    @Override
    public void cancel(String id) {
        pipe.send("{'jsonrpc':'2.0','method':'rpc.cancel','params':{'id':'" + id + "'}}");
    }

    private static Heard read(Json message) {
        String method = message.stringField("method");
        String offset = message.stringField("offset");
        if (method == null) {
            Json error = message.field("error");
            return error == null
                    ? Heard.answer(message.stringField("id"), message.field("result"), offset)
                    : Heard.failure(message.stringField("id"), error.field("code"), offset);
        }
        Json params = message.field("params");
        return method.equals("rpc.progress")
                ? Heard.progress(params.stringField("id"), params.field("value"))
                : Heard.event(method, params.elements().get(0), offset);
    }
}
