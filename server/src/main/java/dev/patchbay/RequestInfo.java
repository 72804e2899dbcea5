package dev.patchbay;

import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** What the head of an HTTP request says, and where it came from. */
public interface RequestInfo {
    /** The first value of a header, whatever the case of its name, or null. */
    @Nullable
    String header(String name);

    /** The first value of a query parameter, decoded, or null. */
    @Nullable
    String query(String name);

    /** The value of a cookie, or null. */
    @Nullable
    String cookie(String name);

    /** The bearer token, else the query's {@code token}, else null. A handshake looks at {@code auth.token} first. */
    @Nullable
    String token();

    /** Who the request is already known to be from, as in a sock-rpc session. Else {@link User#ANONYMOUS}. */
    User user();

    /** The address of the other end of the connection, or the one that a trusted proxy forwards for. */
    InetAddress remoteAddress();
}
