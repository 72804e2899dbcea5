package dev.patchbay.internal.admission;

import dev.patchbay.Handshake;
import dev.patchbay.Namespace;
import dev.patchbay.Payload;
import dev.patchbay.internal.model.Values;
import dev.patchbay.internal.transport.HeadInfo;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.wire.Json;
import org.jspecify.annotations.Nullable;

/** A client's credentials, as the application sees them. */
public final class ClientHandshake extends HeadInfo implements Handshake {
    private final Json auth;
    private final Namespace namespace;
    private final Values values;
    private final String dialect;

    public ClientHandshake(RequestHead head, Json auth, Namespace namespace, String dialect, Values values) {
        super(head);
        this.auth = auth;
        this.values = values;
        this.namespace = namespace;
        this.dialect = dialect;
    }

    @Override
    public @Nullable String token() {
        String token = auth.stringField("token");
        return token == null ? super.token() : token;
    }

    @Override
    public Namespace namespace() {
        return namespace;
    }

    @Override
    public Payload auth() {
        return values.payload(auth);
    }

    @Override
    public String dialect() {
        return dialect;
    }
}
