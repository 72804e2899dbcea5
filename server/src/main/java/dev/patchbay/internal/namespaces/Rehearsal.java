package dev.patchbay.internal.namespaces;

import dev.patchbay.Arguments;
import dev.patchbay.Client;
import dev.patchbay.Handshake;
import dev.patchbay.Namespace;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.model.Values;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A client for rules that are run only for their verdict. They see the user in question, and nothing that they do to the
 * client or its namespace takes effect. Thread-safe.
 */
public final class Rehearsal implements Client {
    private final ServedClient real;
    private final User user;
    private final Handshake handshake;
    private final Values values;

    /** Whether the real client is of the namespace whose rules these are, so that they may see what it has. */
    private final boolean atHome;

    /** What the rules have set, for later ones to read. */
    private final Map<String, Optional<Object>> attributes = new ConcurrentHashMap<>();

    private volatile boolean disconnected;

    /** The handshake's namespace must be {@link LiveNamespace#muted}. */
    public Rehearsal(ServedClient real, User user, Handshake handshake, Values values) {
        this.real = real;
        this.user = user;
        this.handshake = handshake;
        this.values = values;
        this.atHome = real.namespace().name().equals(handshake.namespace().name());
    }

    /** Disconnecting a client is a way of refusing it too. */
    public void checkNotDisconnected() {
        if (disconnected) {
            throw new Refusal(403, "not admitted to " + namespace().name());
        }
    }

    @Override
    public String id() {
        return real.id();
    }

    @Override
    public User user() {
        return user;
    }

    @Override
    public Namespace namespace() {
        return handshake.namespace();
    }

    @Override
    public Handshake handshake() {
        return handshake;
    }

    @Override
    public boolean isConnected() {
        return atHome && real.isConnected();
    }

    @Override
    public boolean isRecovered() {
        return atHome && real.isRecovered();
    }

    @Override
    public Set<String> rooms() {
        return atHome ? real.rooms() : Set.of();
    }

    @Override
    public <T> @Nullable T get(String attribute, Class<T> type) {
        Optional<Object> own = attributes.get(attribute);
        if (own != null) {
            return values.attribute(own.orElse(null), type);
        }
        return atHome ? real.get(attribute, type) : null;
    }

    @Override
    public void set(String attribute, @Nullable Object value) {
        attributes.put(attribute, Optional.ofNullable(value));
    }

    @Override
    public void setPresence(@Nullable Object value) {}

    @Override
    public void join(String room) {}

    @Override
    public void leave(String room) {}

    @Override
    public CompletionStage<Void> emit(String event, @Nullable Object... arguments) {
        return Futures.DONE;
    }

    @Override
    public CompletableFuture<Arguments> ask(Duration timeout, String event, @Nullable Object... arguments) {
        if (!atHome) {
            throw new IllegalStateException("a client cannot answer before it is in: ask from onConnect()");
        }
        return real.ask(timeout, event, arguments);
    }

    @Override
    public void emitError(Refusal error) {}

    @Override
    public <T> T emitters(Class<T> type) {
        return real.mutedEmitters(type);
    }

    @Override
    public void disconnect() {
        disconnected = true;
    }
}
