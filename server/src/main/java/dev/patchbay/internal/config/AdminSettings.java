package dev.patchbay.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.patchbay.Call;
import dev.patchbay.Client;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.internal.wire.Json;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The admin namespace's login. Its handlers are declared with the others, and get their work once there is a hub. */
public final class AdminSettings {
    public static final String NAMESPACE = "/admin";

    public static final Duration SESSION_LIFETIME = Duration.ofHours(12);

    private static final int SHORTEST_PASSWORD = 8;

    /** What the namespace does. */
    public interface Backend extends NamespaceConfig.Authenticator {
        void greet(Client admin) throws Exception;

        void command(Call call);
    }

    private final byte[] login;
    private volatile @Nullable Backend backend;

    AdminSettings(String username, String password) {
        if (username.isEmpty() || password.length() < SHORTEST_PASSWORD) {
            throw new IllegalArgumentException(
                    "the admin UI needs a user name, and a password of 8 characters or more");
        }
        login = loginOf(username, password);
    }

    /** Takes the same time wherever the two differ. */
    public boolean admits(String username, String password) {
        return MessageDigest.isEqual(loginOf(username, password), login);
    }

    public void attach(Backend running) {
        backend = running;
    }

    void declare(NamespaceConfig admin) {
        admin.authenticate(handshake -> requireNonNull(backend).authenticate(handshake));
        admin.onConnect(client -> requireNonNull(backend).greet(client));
        List.of("emit", "join", "leave", "_disconnect")
                .forEach(
                        event -> admin.on(event, call -> requireNonNull(backend).command(call)));
    }

    private static byte[] loginOf(String username, String password) {
        return Json.array(List.of(Json.of(username), Json.of(password)))
                .toString()
                .getBytes(UTF_8);
    }
}
