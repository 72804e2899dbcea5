package dev.patchbay.internal.admission;

import dev.patchbay.User;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Who a client is. The id and the arrival change only while it joins, to what they were before. Thread-safe. */
public final class Identity {
    private volatile String id;
    private volatile User user;
    private volatile long arrival;

    /** Replaced, never changed. Written under this object's lock. */
    private volatile Map<String, Object> attributes = Map.of();

    public Identity(String id, User user, long arrival) {
        this.id = id;
        this.user = user;
        this.arrival = arrival;
    }

    public String id() {
        return id;
    }

    public User user() {
        return user;
    }

    /** Puts the clients of all nodes in the order in which they first connected. */
    public long arrival() {
        return arrival;
    }

    public Map<String, Object> attributes() {
        return attributes;
    }

    public void identify(User authenticated) {
        user = authenticated;
    }

    /** A null value removes the attribute. */
    public synchronized void set(String attribute, @Nullable Object value) {
        Map<String, Object> changed = new HashMap<>(attributes);
        changed.compute(attribute, (key, old) -> value);
        attributes = Map.copyOf(changed);
    }

    /** Becomes who the client was before. */
    public void adopt(String formerId, long formerArrival) {
        id = formerId;
        arrival = formerArrival;
    }

    /** Takes a session's attributes. {@code own} are those that the connection middleware has just set, which win. */
    public synchronized void inherit(Map<String, Object> former, Map<String, Object> own) {
        Map<String, Object> merged = new HashMap<>(former);
        merged.putAll(own);
        attributes = Map.copyOf(merged);
    }
}
