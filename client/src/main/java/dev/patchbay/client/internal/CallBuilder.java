package dev.patchbay.client.internal;

import static java.util.Objects.requireNonNull;

import dev.patchbay.client.Call;
import dev.patchbay.client.Dialect;
import dev.patchbay.client.internal.link.Message;
import dev.patchbay.client.internal.link.Settings;
import dev.patchbay.client.internal.link.Values;
import dev.patchbay.internal.wire.Json;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import tools.jackson.core.type.TypeReference;

/** Fills in a message, and binds its reply. */
final class CallBuilder implements Call {
    private final LiveScope scope;
    private final Message message;
    private final Values values;
    private boolean isSent;

    CallBuilder(LiveScope scope, Message message) {
        this.scope = scope;
        this.message = message;
        this.values = scope.dialer.settings.values();
    }

    @Override
    public Call timeout(Duration timeout) {
        return change(() -> message.timeout = Settings.positive("a timeout", timeout));
    }

    @Override
    public Call options(Object options) {
        Json json = values.json(options);
        if (!json.is(Json.Kind.OBJECT)) {
            throw new IllegalArgumentException(
                    "options must be a record or a map, not " + json.kind().phrase());
        }
        return change(() -> message.options = json);
    }

    @Override
    public <P> Call onProgress(Class<P> type, Consumer<P> listener) {
        return reportTo(type, listener);
    }

    @Override
    public Call cancellable() {
        return change(() -> message.cancellable = true);
    }

    @Override
    public Call idempotent(String key) {
        return change(() -> message.key = requireNonNull(key));
    }

    @Override
    public Call module(String name) {
        return changeOnSockRpc("module()", () -> message.module = requireNonNull(name));
    }

    @Override
    public Call upload(InputStream source) {
        return changeOnSockRpc("upload()", () -> message.upload = requireNonNull(source));
    }

    @Override
    public Call download(OutputStream sink) {
        return changeOnSockRpc("download()", () -> message.download = requireNonNull(sink));
    }

    @Override
    public <T> CompletableFuture<T> send(Class<T> result) {
        return sendFor(result);
    }

    @Override
    public <T> CompletableFuture<T> send(TypeReference<T> result) {
        return sendFor(result.getType());
    }

    <P> Call reportTo(Type type, Consumer<P> listener) {
        return change(() -> message.progress = value -> listener.accept(values.bind(value, type)));
    }

    <T> CompletableFuture<T> sendFor(Type result) {
        if (message.key != null && message.hasStreams()) {
            throw new IllegalStateException("a call with a stream cannot be sent twice: remove idempotent()");
        }
        change(() -> isSent = true);
        // Chained before it is sent, so that a quick reply still completes in order with the events around it.
        CompletableFuture<T> reply = message.outcome.map(value -> values.bind(value, result));
        scope.submit(message);
        return reply;
    }

    private Call changeOnSockRpc(String what, Runnable change) {
        Dialect dialect = scope.dialer.settings.dialect;
        if (dialect != Dialect.SOCK_RPC) {
            throw new IllegalStateException(what + " needs the dialect SOCK_RPC, not " + dialect);
        }
        return change(change);
    }

    private Call change(Runnable change) {
        if (isSent) {
            throw new IllegalStateException("the call to '" + message.name + "' has been sent: prepare another");
        }
        change.run();
        return this;
    }
}
