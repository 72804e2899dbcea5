package dev.patchbay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import java.io.EOFException;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

class HandlersTest {
    enum Size {
        SMALL,
        LARGE
    }

    record Item(String name, int count, @Nullable Size size) {}

    record Order(List<Item> items, Optional<Instant> due) {}

    record Upload(String name, List<byte[]> parts, Payload extra) {}

    record Age(int years) {
        Age {
            if (years < 0) {
                throw new IllegalArgumentException("years cannot be negative");
            }
        }
    }

    @RegisterExtension
    final TestServer server = new TestServer();

    @Test
    void bindsRecordsGenericTypesAndSeveralArguments() {
        server.startRoot(root -> {
            root.reply(
                    "order",
                    Order.class,
                    (call, order) -> order.items().get(0).size() + " "
                            + order.due().orElseThrow().getEpochSecond());
            root.reply(
                    "names",
                    new TypeReference<Map<String, List<Item>>>() {},
                    (call, map) -> map.get("a").get(0).name());
            root.reply(
                    "add",
                    Integer.class,
                    Long.class,
                    (call, a, b) -> a + b + call.arguments().get(2).as(Integer.class));
        });
        SocketIoClient client = server.connect();

        assertThat(client.call(
                        "'order',{'items':[{'name':'x','count':1,'size':'LARGE'}],'due':'1970-01-01T00:01:00Z'}"))
                .isEqualTo("'LARGE 60'");
        assertThat(client.call("'names',{'a':[{'name':'tea','count':2,'unknown':1}]}"))
                .isEqualTo("'tea'");
        assertThat(client.call("'add',1,2,4")).isEqualTo("7");
    }

    @Test
    void jsonThatJacksonCannotReadPassesThroughRawAndIsRefusedWithItsCauseWhenBound() {
        server.startRoot(root -> {
            root.reply("raw", Payload.class, (call, value) -> value);
            root.reply("bound", Map.class, (call, value) -> value);
        });
        SocketIoClient client = server.connect();

        assertThat(client.call("'bound',{'a\\ud83db':1}")).contains("400", "surrogate");
        assertThat(client.call("'bound',{'a':" + "9".repeat(2000) + "}")).contains("400", "too long");
        assertThat(client.call("'raw',{'a\\ud83db':1}")).isEqualTo("{'a\\ud83db':1}");
    }

    @Test
    void repliesWithAValueAStageSeveralValuesOrNothing() {
        server.startRoot(root -> {
            root.reply("null", call -> null);
            root.reply("later", call -> CompletableFuture.supplyAsync(() -> new Age(3)));
            root.reply("several", call -> Arguments.of(1, null, "x"));
            root.on("nothing", call -> {});
        });
        SocketIoClient client = server.connect();

        assertThat(client.call("'null'")).isEqualTo("null");
        assertThat(client.call("'later'")).isEqualTo("{'years':3}");
        assertThat(client.call("'several'")).isEqualTo("1,null,'x'");
        assertThat(client.call("'nothing'")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(classes = {Upload.class, Object.class, Payload.class})
    void carriesNestedBinaryBothWays(Class<?> type) {
        server.startRoot(root -> root.reply("echo", type, (call, value) -> value));
        SocketIoClient client = server.connect();
        String upload =
                "{'name':'a','parts':[{'_placeholder':true,'num':0}],'extra':{'deep':[{'_placeholder':true,'num':1}]}}";

        client.send("452-7['echo'," + upload + "]")
                .socket
                .send(new byte[] {4, 4})
                .send(new byte[0]);

        assertThat(client.next()).isEqualTo("462-7[" + upload + "]");
        assertThat(client.next()).isEqualTo("binary [4, 4]");
        assertThat(client.next()).isEqualTo("binary []");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'order',{'items':[{'name':'x','count':'2'}]}          | field `items[0].count`: expected an integer, got a string
            'order',{'items':[{'name':'x','count':1.5}]}          | field `items[0].count`: expected an integer, got a number
            'order',{'items':[{'name':'x','count':3000000000}]}   | field `items[0].count`: the number is out of range
            'order',{'items':[{'name':'x'}]}                      | field `items[0].count`: expected an integer, got nothing
            'order',{'items':[{'count':1}]}                       | field `items[0].name`: expected a string, got nothing
            'order',{'items':[{'name':null,'count':1}]}           | field `items[0].name`: expected a string, got null
            'order',{'items':[{'name':5,'count':1}]}              | field `items[0].name`: expected a string, got a number
            'order',{'items':[{'name':'x','count':1,'size':'S'}]} | field `items[0].size`: expected one of [SMALL, LARGE], got a string
            'order',{'items':{}}                                  | field `items`: expected an array, got an object
            'order',{'items':[],'due':'soon'}                     | field `due`: expected an ISO 8601 string, got a string
            'order','text'                                        | expected an object, got a string
            'order',null                                          | expected an object, got null
            'order'                                               | expected an object, got nothing
            'age',{'years':-1}                                    | years cannot be negative
            """)
    void namesTheFieldAndWhatWasExpected(String event, String problem) {
        server.startRoot(root -> {
            root.on("order", Order.class, (call, order) -> {});
            root.on("age", Age.class, (call, age) -> {});
        });
        String name = event.split("'", -1)[1];

        assertThat(server.connect().call(event))
                .isEqualTo("{'emitError':'argument 1 of `" + name + "`: " + problem + "','evt':'" + name
                        + "','code':400}");
    }

    @Test
    void aRefusalReachesTheCallerWithOrWithoutAnAck() {
        server.startRoot(root -> root.on("buy", call -> {
            throw new Refusal(409, "sold out", Map.of("left", 0));
        }));
        SocketIoClient client = server.connect();

        assertThat(client.call("'buy'"))
                .isEqualTo("{'emitError':'sold out','evt':'buy','code':409,'parameters':{'left':0}}");
        assertThat(client.emit("'buy'").next())
                .isEqualTo("42['applicationError',{'message':'sold out','parameters':{'left':0}}]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"throws", "inline", "stage", "task", "error"})
    void anUnexpectedExceptionIsLoggedAndTheCallerGetsOnlyItsId(String event) {
        Handlers.Reply<Call> crash = call -> {
            throw new IOException("secret detail");
        };
        server.startRoot(root -> {
            root.reply("throws", crash);
            root.reply("inline", crash).inline();
            root.task("task", crash::handle);
            root.reply("stage", call -> CompletableFuture.failedFuture(new IOException("secret detail")));
            root.reply("error", call -> {
                throw new AssertionError("secret detail");
            });
        });

        String failure = server.connect().call("'" + event + "'");

        assertThat(failure).matches("\\{'emitError':'internal error \\(id \\w{8}\\)','evt':'\\w+','code':500}");
        assertThat(server.log.expect(failure.replaceAll(".*id (\\w+).*", "$1"))).contains("secret detail", event);
    }

    @Test
    void aReplyThatIsNotJsonIsAFailure() {
        List<Object> cycle = new ArrayList<>();
        cycle.add(List.of(cycle));
        server.startRoot(root -> root.reply("cycle", call -> cycle));

        assertThat(server.connect().call("'cycle'")).contains("'code':500");
        server.log.expect("the handler for 'cycle'");
    }

    @Test
    void theMapperForTheNearestClassWins() {
        server.start(app -> app.mapException(Exception.class, any -> new Refusal(503, "general"))
                .mapException(IOException.class, io -> new Refusal(502, "io: " + io.getMessage()))
                .namespace(
                        "/",
                        root -> root.reply("read", call -> CompletableFuture.failedFuture(new EOFException("eof")))));

        assertThat(server.connect().call("'read'")).isEqualTo("{'emitError':'io: eof','evt':'read','code':502}");
    }

    @Test
    void anUnknownEventFailsOnlyIfAReplyIsWanted() {
        server.startRoot(root -> {});

        assertThat(server.connect().emit("'ignored'").call("'nope'"))
                .isEqualTo("{'emitError':'unknown event `nope` in /','evt':'nope','code':404}");
    }

    @Test
    void otherwiseTakesTheEventsThatHaveNoHandler() {
        server.startRoot(
                root -> root.otherwise(call -> call.event() + call.arguments().size()));

        assertThat(server.connect().call("'any',1,2")).isEqualTo("'any2'");
    }

    @Test
    void middlewareWrapsHandlersInOrderAndMayRefuse() {
        server.startRoot(root -> {
            root.aroundCall((call, next) -> "outer(" + next.call() + ")");
            root.aroundCall((call, next) -> {
                if (call.event().equals("secret")) {
                    throw new Refusal(403, "no");
                }
                return "inner(" + next.call() + ")";
            });
            root.reply("open", call -> "handler");
            root.on("secret", call -> call.client().emit("leaked"));
        });
        SocketIoClient client = server.connect();

        assertThat(client.call("'open'")).isEqualTo("'outer(inner(handler))'");
        assertThat(client.call("'secret'")).contains("'code':403");
    }

    @Test
    void theApplicationsOwnMapperIsUsed() {
        JsonMapper lenient = JsonMapper.builder().build();
        server.start(app -> app.json(lenient).namespace("/", root -> root.reply("age", Age.class, (call, age) -> age)));

        assertThat(server.connect().call("'age',{'years':'4'}")).isEqualTo("{'years':4}");
    }
}
