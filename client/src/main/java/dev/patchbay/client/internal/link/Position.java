package dev.patchbay.client.internal.link;

import org.jspecify.annotations.Nullable;

/** What a link leaves for the next one of its connection. Owned by the loop. */
public final class Position {
    /** The secret that resumes the session, in a namespace with recovery. */
    public @Nullable String key;

    /** The offset of the last event, or for SSE its id. */
    public @Nullable String offset;

    /** The key of sock-rpc's session. */
    public @Nullable String sessionKey;
}
