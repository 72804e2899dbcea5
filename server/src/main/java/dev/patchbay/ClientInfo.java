package dev.patchbay;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What can be known about a client on any node. */
public interface ClientInfo {
    /** The id, which is safe to show to other clients. */
    String id();

    /** Who the client authenticated as. */
    User user();

    /** The rooms that the client is in, in the order it joined them. Its own room is left out. */
    Set<String> rooms();

    /** The value that {@link Client#set} stored, or null. */
    <T> @Nullable T get(String attribute, Class<T> type);
}
