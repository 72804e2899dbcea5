package dev.patchbay.demo;

import dev.patchbay.AppConfig;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.User;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Serves the page and its three features on one port. */
@Command(name = "./run", description = "A shared todo list, a chat and a long job.")
public final class Demo implements Callable<Integer> {
    @Option(names = "--port", description = "The port, or 0 for any free one. Default: ${DEFAULT-VALUE}.")
    int port = 8080;

    @Option(names = "--web", description = "The folder with the built page. Default: ${DEFAULT-VALUE}.")
    Path web = Path.of("examples/demo/web/dist");

    @Option(names = "--help", usageHelp = true, description = "Show this text.")
    boolean help;

    public static void main(String[] arguments) {
        int status = new CommandLine(new Demo()).execute(arguments);
        if (status != 0) {
            System.exit(status);
        }
    }

    @Override
    public Integer call() {
        Patchbay server = Patchbay.create(app -> {
            app.port(port);
            app.staticFiles("/", web);
            declareApi(app);
        });
        try {
            server.start();
        } catch (UncheckedIOException cannotListen) {
            System.err.println(cannotListen.getMessage() + " with --port");
            return 1;
        }
        Runtime.getRuntime().addShutdownHook(new Thread(server::close));
        System.out.println("The demo is on http://127.0.0.1:" + server.port() + " - open it in two tabs");
        return 0;
    }

    /** Apart from the port and the files, so that {@code ./run types} can read it. */
    static void declareApi(AppConfig app) {
        app.namespace("/", Demo::declare);
    }

    static void declare(NamespaceConfig root) {
        // The demo takes a visitor's word for their name. A real app would look the token up here.
        root.authenticate(handshake -> User.of(Text.require("name", handshake.token(), 24)));
        root.recovery(Duration.ofMinutes(2));
        new Todos().declare(root);
        new Chat().declare(root);
        new Reports().declare(root);
    }
}
