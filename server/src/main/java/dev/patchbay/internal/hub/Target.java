package dev.patchbay.internal.hub;

import java.util.List;
import java.util.stream.Stream;

/**
 * A choice of clients as data, which can travel between nodes.
 *
 * <p>A key is a room's name, which also matches the client with that id, or one made by {@link #clientKey} or
 * {@link #userKey}. Those begin with a control character, which no room's name can hold.
 *
 * @param everyone whether every client is chosen; if so, {@code keys} is empty
 */
public record Target(boolean everyone, List<String> keys, List<String> excluded) {
    public static final Target EVERYONE = new Target(true, List.of(), List.of());

    private static final char CLIENT = '\u0001';
    private static final char USER = '\u0002';

    public static Target of(String key) {
        return new Target(false, List.of(key), List.of());
    }

    public static String clientKey(String id) {
        return CLIENT + id;
    }

    public static String userKey(String userId) {
        return USER + userId;
    }

    /** The id of the client that a key may name. */
    public static String clientIdOf(String key) {
        return key.charAt(0) == CLIENT ? key.substring(1) : key;
    }

    Target including(List<String> more) {
        return new Target(false, concat(keys, more), excluded);
    }

    Target excluding(List<String> more) {
        return new Target(everyone, keys, concat(excluded, more));
    }

    private static List<String> concat(List<String> first, List<String> second) {
        return first.isEmpty()
                ? second
                : Stream.concat(first.stream(), second.stream()).toList();
    }
}
