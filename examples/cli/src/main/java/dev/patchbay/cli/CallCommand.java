package dev.patchbay.cli;

import dev.patchbay.client.Connection;
import dev.patchbay.client.Payload;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** Makes one call. Ending the program cancels it. */
@Command(name = "call", description = "Calls a handler, shows its progress, and prints its reply.")
@SuppressWarnings("NullAway.Init") // picocli fills in the fields.
final class CallCommand implements Callable<Integer> {
    /** Numbers are passed on with all their digits. */
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    @Spec
    CommandSpec command;

    @Mixin
    Server server;

    @Parameters(index = "1", paramLabel = "NAME", description = "The handler.")
    String name;

    @Parameters(index = "2..*", paramLabel = "JSON", description = "The arguments, each as JSON.")
    List<String> arguments = new ArrayList<>();

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "How long to wait for a reply or for progress. Default: ${DEFAULT-VALUE}.")
    int timeout = 30;

    @Override
    public Integer call() throws InterruptedException, ExecutionException {
        Object[] values = arguments.stream().map(CallCommand::parse).toArray();
        ProgressBar bar = new ProgressBar(command.commandLine().getErr(), Ansi.AUTO.enabled());
        Payload reply;
        try (Connection connection = server.prepare(config -> config.reconnectAttempts(0));
                bar) {
            // Whatever fails will fail the call too.
            connection.onError(failure -> {});
            CompletableFuture<Payload> call = connection
                    .prepare(name, values)
                    .timeout(Duration.ofSeconds(timeout))
                    .onProgress(Payload.class, bar::show)
                    .send(Payload.class);
            Runtime.getRuntime().addShutdownHook(new Thread(connection::close));
            connection.connect();
            reply = call.get();
        }
        command.commandLine().getOut().println(Cli.printable(reply));
        return 0;
    }

    private static Object parse(String json) {
        try {
            return JSON.readValue(json, Object.class);
        } catch (JacksonException notJson) {
            throw new IllegalArgumentException(
                    json + " is not JSON. A string needs quotes that the shell leaves alone: '\"text\"'", notJson);
        }
    }
}
