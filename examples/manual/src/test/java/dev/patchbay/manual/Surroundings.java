package dev.patchbay.manual;

import dev.patchbay.AppConfig;
import dev.patchbay.Call;
import dev.patchbay.Client;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Patchbay;
import dev.patchbay.Task;
import dev.patchbay.User;
import dev.patchbay.client.Connection;
import dev.patchbay.client.Store;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.springframework.security.authentication.AuthenticationManager;

/** The application that the manual's examples speak of. It is only compiled against, and never run. */
public class Surroundings {
    public record Say(String room, String text) {}

    public record Range(int from, int to) {}

    public record Order(int pages) {}

    public record Report(int pages) {}

    public record Progress(int done) {}

    public record Item() {}

    public record Message() {}

    public record Room() {}

    public record Todo() {}

    /** One type for the application's services, which the examples know under several names. */
    public interface Services {
        User byToken(String token);

        User byCookie(String cookie);

        User byId(String id);

        boolean mayRead(User user, String room);

        List<Say> lastFifty(String room);

        Object run(Range range, Consumer<Object> progress);

        Object inTransaction(Callable<Object> work);

        Report build(Task task, Order order);

        String token();

        void update(Progress progress);
    }

    public interface Shelf extends Store {
        Path pathFor(String name);
    }

    public static final class App {
        private App() {}

        public static void configure(AppConfig app) {}

        public static void declareApi(AppConfig app) {}
    }

    public static Services users;
    public static Services rooms;
    public static Services exporter;
    public static Services database;
    public static Services reports;
    public static Services login;
    public static Services bar;

    public AppConfig app;
    public NamespaceConfig root;
    public NamespaceConfig files;
    public NamespaceConfig chat;
    public AuthenticationManager manager;
    public Patchbay server;
    public Call call;
    public Client client;
    public Connection connection;
    public Shelf store;
    public Logger log;
    public MeterRegistry meterRegistry;
    public Say say;
    public Order order;
    public Todo todo;
    public List<Todo> list;
    public Path path;
    public OutputStream out;

    public void show(Message message) {}

    public void reload() {}

    public boolean askUser(String question) {
        return question.isEmpty();
    }

    public Store logging(Store next) {
        return next;
    }
}
