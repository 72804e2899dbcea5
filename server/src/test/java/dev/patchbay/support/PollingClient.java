package dev.patchbay.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.internal.wire.Json;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** An Engine.IO 4 session on long polling, driven request by request, and joined to the root namespace. */
public final class PollingClient {
    private final Http http;
    private final String sid;

    public PollingClient(Http http) {
        this.http = http;
        String handshake = http.get("/socket.io/?EIO=4&transport=polling").text();
        sid = Json.parse(handshake.substring(1).getBytes(UTF_8), 8).stringField("sid");
        post("40");
        assertThat(poll()).singleElement().asString().startsWith("40{");
    }

    public String target(String transport) {
        return "/socket.io/?EIO=4&transport=" + transport + "&sid=" + sid;
    }

    public Http.Reply post(String... packets) {
        return http.post(target("polling"), String.join("\u001e", packets));
    }

    public List<String> poll() {
        return Wait.result(beginPoll());
    }

    public CompletableFuture<List<String>> beginPoll() {
        return http.begin("GET", target("polling"), new byte[0]).thenApply(reply -> {
            assertThat(reply.status()).isEqualTo(200);
            return List.of(Quotes.fromJson(reply.text()).split("\u001e", -1));
        });
    }
}
