package dev.patchbay.cli;

import dev.patchbay.client.Connection;
import dev.patchbay.client.ConnectionConfig;
import dev.patchbay.client.Dialect;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags that say where and how to connect. */
final class Server {
    @Parameters(
            index = "0",
            paramLabel = "URL",
            description = "The server and namespace, such as http://127.0.0.1:3000/chat.")
    String url = "";

    @Option(names = "--dialect", description = "socket.io (the default), sock-rpc, json-events, json-rpc or sse.")
    String dialect = "socket.io";

    @Option(
            names = "--token",
            defaultValue = "${env:PATCHBAY_TOKEN}",
            description = "The token. Default: PATCHBAY_TOKEN from the environment.")
    @Nullable
    String token;

    @Option(names = "--help", usageHelp = true, description = "Show this text.")
    boolean help;

    /** A connection that waits to be told to connect. */
    Connection prepare(Consumer<ConnectionConfig> more) {
        return Connection.open(
                url,
                config -> more.accept(
                        config.dialect(chosenDialect()).token(() -> token).connectManually()));
    }

    private Dialect chosenDialect() {
        return Stream.of(Dialect.values())
                .filter(known -> known.name().equalsIgnoreCase(dialect.replaceAll("[.-]", "_")))
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException("There is no dialect '" + dialect + "'. --help lists them."));
    }
}
