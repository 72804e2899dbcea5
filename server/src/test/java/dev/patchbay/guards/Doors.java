package dev.patchbay.guards;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.support.JsonSocket;
import dev.patchbay.support.Quotes;
import dev.patchbay.support.RawSocket;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How to go through each door of the server that {@link GuardsTest} starts. Every step gives the server's answer. */
final class Doors {
    static final String PASSWORD = "long enough";

    private static final Pattern END = Pattern.compile("^(close |41|end$)|patchbay:disconnect");

    /** {@code target} is the request that opens the door's connection. */
    record Door(String target, Function<String, Visit> enter) {}

    /** What can be done beyond a door. A step is null where the door has no such thing. */
    static final class Visit {
        /** The door's ordinary use. If it is let through, the answer holds "done". */
        Supplier<String> use;

        @Nullable
        UnaryOperator<String> call;

        @Nullable
        UnaryOperator<String> subscribe;

        /** Uses the door so many times, and gives the last answer. */
        Function<Integer, String> repeat =
                times -> Stream.generate(use).limit(times).reduce("", (some, last) -> last);

        /** Makes sure that the visit is under way. What it gives waits for the visit's end. */
        Supplier<Supplier<String>> stay;
    }

    private final TestServer server;
    private final CompletableFuture<Void> taskBegun;

    /** Whether a client that resumes or refreshes has the topic "staff" from before. */
    boolean holdsTopic;

    Doors(TestServer server, CompletableFuture<Void> taskBegun) {
        this.server = server;
        this.taskBegun = taskBegun;
    }

    Map<String, Door> all() {
        return Map.ofEntries(
                Map.entry("socket.io", new Door(SocketIoClient.TARGET, token -> socketIo(server.engine(), token, ""))),
                Map.entry("sock-rpc", new Door("/_ws", token -> sockRpc("?token=" + token))),
                Map.entry("json-events", new Door("/ws", this::jsonEvents)),
                Map.entry("json-rpc", new Door("/rpc", this::jsonRpc)),
                Map.entry("json-rpc POST", new Door("POST /rpc", this::post)),
                Map.entry("sse", new Door("GET /events", this::sse)),
                Map.entry("resume", new Door("/rpc?resume=", this::resume)),
                Map.entry("refresh", new Door(SocketIoClient.TARGET, this::refresh)),
                Map.entry("module", new Door("/_ws?namespace=/open", token -> sockRpc(fromOpen(token)))),
                Map.entry(
                        "upstream", new Door("/_ws", token -> gateway(token, "32,'moduleURI':'billing','cmd':'work'"))),
                Map.entry("HTTP message", new Door("/_ws", token -> gateway(token, "64,'path':'/work'"))),
                Map.entry("admin UI", new Door(SocketIoClient.TARGET, this::admin)));
    }

    /** The status with which a door's first request is answered for a page of this origin. */
    String knock(Door door, String origin) {
        String[] target = door.target.split(" ", 2);
        String header = "Origin: " + origin;
        if (target[0].equals("POST")) {
            return ""
                    + server.http()
                            .post(target[1] + "?token=plain", request("work"), header)
                            .status();
        }
        RawSocket socket = target[0].equals("GET")
                ? server.closeLater(RawSocket.plain(server.port())).get(target[1] + "?token=plain", header)
                : server.socket(door.target, header);
        return socket.response().split(" ", 3)[1];
    }

    private Visit socketIo(SocketIoClient client, String token, String more) {
        String greeting = client.send("40{'token':'" + token + "'" + more + "}").next();
        return greeting.startsWith("40") ? over(client) : refused(greeting);
    }

    private Visit over(SocketIoClient client) {
        return connected(
                client.socket,
                event -> client.call("'" + event + "'"),
                topic -> client.call("'wsem:register','" + topic + "'"));
    }

    private Visit resume(String token) {
        SocketIoClient before = formerClient();
        SocketIoClient client = server.engine();
        String greeting = client.send("40{'token':'" + token + "','pid':'" + before.welcome("pid") + "'}")
                .next();
        if (!greeting.startsWith("40")) {
            return refused(greeting);
        }
        assertThat(greeting.contains(before.id())).as("recovered").isEqualTo(!holdsTopic || token.equals("staff"));
        return over(client);
    }

    private Visit refresh(String token) {
        SocketIoClient client = formerClient();
        String refresh = "'patchbay:refresh','" + token + "'";
        client.begin(refresh);
        String answer = until(client::next, Pattern.compile("^43"));
        if (!answer.endsWith("[true]")) {
            return refused(answer);
        }
        Visit visit = over(client);
        visit.use = () -> client.call(refresh).replace("true", "done");
        return visit;
    }

    /** Its token never expires, so that an expiry can only be the new one's. */
    private SocketIoClient formerClient() {
        SocketIoClient client = server.connectAs("lasting");
        if (holdsTopic) {
            assertThat(client.call("'wsem:register','staff'")).isEqualTo("true");
        }
        return client;
    }

    private Visit sockRpc(String query) {
        JsonSocket client = server.sockRpc(query);
        return connected(
                client.socket(),
                event -> client.ask("{'messageType':32,'id':'a','moduleURI':'/','cmd':'" + event + "'}"),
                topic -> client.ask("{'messageType':48,'id':'a','moduleURI':'/','topic':'" + topic + "'}"));
    }

    private Visit gateway(String token, String fields) {
        JsonSocket client = server.sockRpc(fromOpen(token));
        Visit visit = connected(client.socket(), any -> client.ask("{'id':'a','messageType':" + fields + "}"), null);
        visit.call = null;
        return visit;
    }

    private Visit jsonEvents(String token) {
        JsonSocket client = new JsonSocket(server.socket("/ws?token=" + token));
        return connected(
                client.socket(),
                event -> client.ask("{'identifier':'" + event + "'}"),
                topic -> client.ask("{'identifier':'subscribe','arguments':'" + topic + "'}"));
    }

    private Visit jsonRpc(String token) {
        JsonSocket client = new JsonSocket(server.socket("/rpc?token=" + token));
        return connected(
                client.socket(),
                event -> client.ask(request(event)),
                topic -> client.ask("{'jsonrpc':'2.0','id':1,'method':'rpc.subscribe','params':['" + topic + "']}"));
    }

    private Visit post(String token) {
        UnaryOperator<String> call = event ->
                server.http().post("/rpc?token=" + token, request(event)).summary();
        Visit visit = new Visit();
        visit.call = call;
        visit.use = () -> call.apply("work");
        visit.stay = () -> {
            CompletableFuture<String> answer =
                    CompletableFuture.supplyAsync(() -> call.apply("endless"), job -> new Thread(job).start());
            Wait.result(taskBegun);
            return () -> Wait.result(answer);
        };
        return visit;
    }

    private Visit sse(String token) {
        UnaryOperator<String> open = topics -> {
            RawSocket socket = server.closeLater(RawSocket.plain(server.port())).get("/events?token=" + token + topics);
            return socket.response().startsWith("HTTP/1.1 200") ? "done true" : Quotes.fromJson(socket.readUntil("}"));
        };
        Visit visit = new Visit();
        visit.use = () -> open.apply("");
        visit.subscribe = topic -> open.apply("&topic=" + topic);
        visit.repeat = times -> open.apply("&topic=news".repeat(times));
        visit.stay = () -> {
            Supplier<String> blocks = server.events("?token=" + token)::next;
            return () -> until(blocks, END);
        };
        return visit;
    }

    private Visit admin(String token) {
        String login = "{'username':'root','password':'" + (token.equals("unknown") ? "wrong" : PASSWORD) + "'}";
        Visit visit = new Visit();
        visit.use = () -> server.engine().send("40/admin," + login).next().replace("40/admin", "done");
        visit.repeat =
                times -> Stream.generate(admin("unknown").use).limit(times).reduce("", (some, last) -> last);
        visit.stay = () -> {
            SocketIoClient client = server.engine().join("/admin", login);
            until(client::next, Pattern.compile("supportedFeatures"));
            return () -> until(client::next, END);
        };
        return visit;
    }

    private static Visit connected(
            RawSocket socket, UnaryOperator<String> call, @Nullable UnaryOperator<String> subscribe) {
        Visit visit = new Visit();
        visit.call = call;
        visit.subscribe = subscribe;
        visit.use = () -> call.apply("work");
        visit.stay = () -> {
            assertThat(visit.use.get()).contains("done");
            return () -> until(socket::next, END);
        };
        return visit;
    }

    private static Visit refused(String answer) {
        Visit visit = new Visit();
        visit.use = () -> answer;
        return visit;
    }

    /** All that comes, up to the first message that fits. */
    private static String until(Supplier<String> messages, Pattern last) {
        StringBuilder seen = new StringBuilder();
        String message;
        do {
            message = messages.get();
            seen.append(message);
        } while (!last.matcher(message).find());
        return seen.toString();
    }

    private static String fromOpen(String token) {
        return "?namespace=/open&token=" + token;
    }

    private static String request(String method) {
        return "{'jsonrpc':'2.0','id':1,'method':'" + method + "'}";
    }
}
