package dev.patchbay.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.internal.wire.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What one Socket.IO client believes of a room, kept from its presence events as the manual says. */
public final class PresenceView {
    public final SocketIoClient link;

    /** The names of the presence events so far. */
    public final List<String> events = new ArrayList<>();

    private final Map<String, String> members = new LinkedHashMap<>();
    private final List<Runnable> aheadOfList = new ArrayList<>();
    private boolean listed;

    public PresenceView(SocketIoClient link) {
        this.link = link;
    }

    /** Reads until each member's id has this value, or the empty text for none. */
    public PresenceView await(Map<String, String> expected) {
        while (!listed || !members.equals(expected)) {
            read();
        }
        return this;
    }

    public PresenceView awaitMembers(SocketIoClient... expected) {
        return await(Stream.of(expected).collect(Collectors.toMap(SocketIoClient::id, client -> "")));
    }

    public List<String> ids() {
        return List.copyOf(members.keySet());
    }

    private void read() {
        String packet = link.socket.next();
        if (!packet.startsWith("42")) {
            return;
        }
        List<Json> values = Json.parse(packet.substring(2).getBytes(UTF_8), 8).elements();
        String event = values.get(0).string();
        events.add(event);
        if (event.equals("presence:list")) {
            members.clear();
            values.get(1).field("clients").elements().forEach(this::put);
            aheadOfList.forEach(Runnable::run);
            aheadOfList.clear();
            listed = true;
        } else if (listed) {
            apply(event, values.get(1));
        } else {
            aheadOfList.add(() -> apply(event, values.get(1)));
        }
    }

    private void apply(String event, Json data) {
        switch (event) {
            case "presence:join", "presence:update" -> put(data.field("client"));
            case "presence:leave" -> members.remove(data.field("client").stringField("id"));
            case "presence:changes" -> {
                data.field("joined").elements().forEach(this::put);
                data.field("updated").elements().forEach(this::put);
                data.field("left").elements().forEach(id -> members.remove(id.string()));
                assertThat(data.field("count").toString()).isEqualTo(String.valueOf(members.size()));
            }
            default -> throw new AssertionError("no presence event: " + event);
        }
    }

    private void put(Json member) {
        members.put(member.stringField("id"), Objects.requireNonNullElse(member.stringField("value"), ""));
    }
}
