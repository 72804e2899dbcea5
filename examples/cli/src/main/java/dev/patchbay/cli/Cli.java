package dev.patchbay.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.client.ClientException;
import dev.patchbay.client.Payload;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Results go to stdout as JSON, and everything else to stderr. The status is 1 for a failure and 2 for misuse. */
@Command(
        name = "./run",
        subcommands = {CallCommand.class, ListenCommand.class})
public final class Cli {
    private Cli() {}

    public static void main(String[] arguments) {
        PrintWriter out = new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true);
        PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true);
        System.exit(run(out, err, arguments));
    }

    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        return new CommandLine(new Cli())
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((thrown, command, parsed) -> {
                    Throwable cause = thrown instanceof ExecutionException ? thrown.getCause() : thrown;
                    if (cause instanceof ClientException failure) {
                        err.println(describe(failure));
                        return 1;
                    } else if (cause instanceof IllegalArgumentException misuse) {
                        err.println(misuse.getMessage());
                        return 2;
                    }
                    throw thrown;
                })
                .execute(arguments);
    }

    static String describe(ClientException failure) {
        return printable(failure.getMessage()
                + (failure.code() == 0 ? "" : " (" + failure.code() + ")")
                + (failure.parameters().isEmpty() ? "" : " " + failure.parameters()));
    }

    /** Keeps a server's text on one line, and from steering the terminal. */
    static String printable(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }

    /** The same for JSON, which keeps its value: only white space and characters within strings can be controls. */
    static String printable(Payload value) {
        return Pattern.compile("\\p{Cc}")
                .matcher(value.json())
                .replaceAll(control -> control.group().isBlank()
                        ? " "
                        : "\\\\u%04x".formatted((int) control.group().charAt(0)));
    }
}
