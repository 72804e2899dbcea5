package dev.patchbay.internal.model;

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

    /** The key that every client is under. No room's name is empty. */
    public static final String EVERYONE_KEY = "";

    public static final char WILL = '\u0003';

    private static final char CLIENT = '\u0001';
    private static final char USER = '\u0002';
    private static final char NODE = '\u0004';

    public static Target of(String key) {
        return new Target(false, List.of(key), List.of());
    }

    /** The clients under any of these keys, which are in the form of {@link #routes}. */
    public static Target under(List<String> routes) {
        return routes.contains(EVERYONE_KEY) ? EVERYONE : new Target(false, routes, List.of());
    }

    public static String clientKey(String id) {
        return CLIENT + id;
    }

    public static String userKey(String userId) {
        return USER + userId;
    }

    /** A key that chooses no client, under which nodes listen for each other. */
    public static String nodeKey(String name) {
        return NODE + name;
    }

    /** Whether no client can be chosen, because the action is for nodes alone. */
    public boolean isForNodes() {
        return keys.size() == 1 && !keys.get(0).isEmpty() && keys.get(0).charAt(0) == NODE;
    }

    /** The id of the client that a key may name. */
    public static String clientIdOf(String key) {
        return !key.isEmpty() && key.charAt(0) == CLIENT ? key.substring(1) : key;
    }

    /** Whether a key names a user, and so neither a room nor a client. */
    public static boolean isUser(String key) {
        return !key.isEmpty() && key.charAt(0) == USER;
    }

    /** Whether a key chooses nobody, and is listened to only to be handed to another node if this one dies. */
    public static boolean isWill(String key) {
        return !key.isEmpty() && key.charAt(0) == WILL;
    }

    /** The keys that a client is under apart from its rooms, in the form of {@link #routes}. */
    public static List<String> ownKeys(String clientId, String userId) {
        return userId.isEmpty() ? List.of(EVERYONE_KEY, clientId) : List.of(EVERYONE_KEY, clientId, userKey(userId));
    }

    /** The keys that a node with a chosen client listens to. A client's bare id stands for both ways to name it. */
    public List<String> routes() {
        if (everyone) {
            return List.of(EVERYONE_KEY);
        }
        return keys.size() == 1
                ? List.of(clientIdOf(keys.get(0)))
                : keys.stream().map(Target::clientIdOf).distinct().toList();
    }

    /** Roughly what the keys take of the heap. */
    public int size() {
        return sizeOf(keys) + sizeOf(excluded);
    }

    public Target including(List<String> more) {
        return new Target(false, concat(keys, more), excluded);
    }

    public Target excluding(List<String> more) {
        return new Target(everyone, keys, concat(excluded, more));
    }

    private static int sizeOf(List<String> names) {
        int size = 0;
        for (int i = 0; i < names.size(); i++) {
            size += names.get(i).length() + 48;
        }
        return size;
    }

    private static List<String> concat(List<String> first, List<String> second) {
        return first.isEmpty()
                ? second
                : Stream.concat(first.stream(), second.stream()).toList();
    }
}
