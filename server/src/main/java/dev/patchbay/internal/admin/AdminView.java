package dev.patchbay.internal.admin;

import dev.patchbay.Client;
import dev.patchbay.Handshake;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the admin UI is shown of clients and events. Only what is known to be harmless is shown of a request. */
final class AdminView {
    private static final List<String> HEADERS = List.of("host", "origin", "user-agent", "accept-language");
    private static final List<String> QUERY = List.of("EIO", "transport", "namespace", "topic", "format");
    private static final Pattern SECRET =
            Pattern.compile("(?i)token|secret|passw|credential|authoriz|cookie|ticket|key|jwt|login|refresh");
    private static final Json HIDDEN = Json.of("[hidden]");
    private static final int MAX_SHOWN_BYTES = 2_000;

    private AdminView() {}

    static Json socket(Hub hub, Member member) {

        Client client = member.client();
        Handshake handshake = client.handshake();
        JsonBuilder headers = Json.object();
        HEADERS.forEach(name -> headers.put(name, handshake.header(name)));
        JsonBuilder query = Json.object();
        QUERY.forEach(name -> query.put(name, handshake.query(name)));
        Json request = Json.object()
                .put("address", handshake.remoteAddress().getHostAddress())
                .put("issued", member.createdAtMillis())
                .put("headers", headers.build())
                .put("query", query.build())
                .build();
        return Json.object()
                .put("id", client.id())
                .put("clientId", Integer.toHexString(System.identityHashCode(member.workload())))
                .put("transport", member.transport())
                .put("nsp", client.namespace().name())
                .put("data", data(hub, member))
                .put("handshake", request)
                .put(
                        "rooms",
                        hub.values()
                                .json(Stream.concat(Stream.of(client.id()), client.rooms().stream())
                                        .toList()))
                .build();
    }

    /** The event's name, and then its arguments. */
    static Json event(String name, List<Json> arguments) {
        Stream<Json> shown =
                arguments.stream().map(argument -> SECRET.matcher(name).find() ? HIDDEN : shown(argument));
        return Json.array(
                Stream.concat(Stream.of(Json.of(name)), shown.limit(16)).toList());
    }

    private static Json data(Hub hub, Member member) {
        return Json.object()
                .put("dialect", member.client().handshake().dialect())
                .put("user", member.client().user().id())
                .put(
                        "attributes",
                        shown(hub.values().attributesAsJson(member.snapshot().attributes())))
                .build();
    }

    private static Json shown(Json value) {
        if (value.size() > MAX_SHOWN_BYTES) {
            return Json.of("[" + value.size() + " bytes]");
        } else if (value.is(Json.Kind.ARRAY)) {
            return Json.array(value.elements().stream().map(AdminView::shown).toList());
        } else if (!value.is(Json.Kind.OBJECT)) {
            return value;
        }
        JsonBuilder object = Json.object();
        value.fields()
                .forEach((name, field) -> object.put(name, SECRET.matcher(name).find() ? HIDDEN : shown(field)));
        return object.build();
    }
}
