package dev.patchbay.cli;

import static java.util.stream.Collectors.joining;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.Connection;
import dev.patchbay.client.Event;
import dev.patchbay.client.Status;
import dev.patchbay.client.StatusChange;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Prints events until it is ended. Once it has been connected it reconnects, and tells of any gap. */
@Command(
        name = "listen",
        description = "Subscribes, and prints each event on a line: its name, then its values as JSON.")
@SuppressWarnings("NullAway.Init") // picocli fills in the fields.
final class ListenCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @Mixin
    Server server;

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "TOPIC", description = "The topics.")
    List<String> topics;

    @Option(names = "--count", description = "End after this many events.")
    long count = Long.MAX_VALUE;

    private final CompletableFuture<Void> ended = new CompletableFuture<>();

    // Owned by the connection's thread.
    private long printed;
    private boolean wasOpen;

    @Override
    public Integer call() throws InterruptedException, ExecutionException {
        if (count < 1) {
            throw new IllegalArgumentException("--count must be 1 or more.");
        }
        try (Connection connection = server.prepare(config -> {})) {
            connection.onAny(this::print);
            connection.onStatus(this::follow);
            connection.onGap(() -> tell("Events may have been missed."));
            connection.onError(failure -> {
                if (failure.kind() == ClientException.Kind.REFUSED && failure.code() < 500) {
                    ended.completeExceptionally(failure);
                }
            });
            CompletableFuture.allOf(topics.stream()
                            .map(topic -> connection.subscribe(topic).ready())
                            .toArray(CompletableFuture<?>[]::new))
                    .thenRun(() -> tell("Listening to " + String.join(", ", topics) + "."));
            connection.connect();
            ended.get();
        }
        return 0;
    }

    private void print(Event event) {
        if (ended.isDone()) {
            return;
        }
        PrintWriter out = command.commandLine().getOut();
        out.println(Stream.concat(
                        Stream.of(Cli.printable(event.name())),
                        event.arguments().stream().map(Cli::printable))
                .collect(joining(" ")));
        // An error means that the reader of a pipe has gone.
        if (++printed == count || out.checkError()) {
            ended.complete(null);
        }
    }

    private void follow(StatusChange change) {
        ClientException cause = change.cause();
        if (cause != null && (!wasOpen || change.status() == Status.DISCONNECTED)) {
            ended.completeExceptionally(cause);
        } else if (cause != null && change.attempt() == 1) {
            tell("Reconnecting: " + Cli.describe(cause));
        } else if (change.status() == Status.CONNECTED && wasOpen) {
            tell("Connected again.");
        }
        wasOpen |= change.status() == Status.CONNECTED;
    }

    private void tell(String news) {
        command.commandLine().getErr().println(news);
    }
}
