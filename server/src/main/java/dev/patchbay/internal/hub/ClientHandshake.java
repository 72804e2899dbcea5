package dev.patchbay.internal.hub;

import dev.patchbay.Handshake;
import dev.patchbay.Namespace;
import dev.patchbay.Payload;
import dev.patchbay.internal.transport.HeadInfo;
import dev.patchbay.internal.wire.Json;
import org.jspecify.annotations.Nullable;

/** A client's credentials, as the application sees them. */
final class ClientHandshake extends HeadInfo implements Handshake {
    private final Json auth;
    private final LiveNamespace namespace;
    private final String dialect;

    ClientHandshake(Credentials credentials, LiveNamespace namespace, String dialect) {
        super(credentials.head());
        this.auth = credentials.auth();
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
        return namespace.hub().values().payload(auth);
    }

    @Override
    public String dialect() {
        return dialect;
    }
}
