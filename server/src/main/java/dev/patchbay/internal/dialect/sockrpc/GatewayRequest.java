package dev.patchbay.internal.dialect.sockrpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.internal.config.dialects.GatewaySettings;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.wire.Json;
import java.net.URI;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * The HTTP request that a message asks for, checked so that it can choose nothing but a path below a fixed base.
 *
 * @param target the path and the query
 */
@SuppressWarnings("ArrayRecordComponent") // Handed over, never compared.
record GatewayRequest(String method, String target, List<Map.Entry<String, String>> headers, byte[] body) {
    private static final Set<String> METHODS = Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS");

    static GatewayRequest ofHttp(Message message, GatewaySettings settings) {
        String method =
                Objects.requireNonNullElse(message.optional("method"), "GET").toUpperCase(Locale.ROOT);
        if (!METHODS.contains(method)) {
            throw new Message.Malformed("'method' must be one of " + new TreeSet<>(METHODS));
        }
        List<Map.Entry<String, String>> headers = headersOf(message, settings);
        Json payload = message.payload();
        boolean empty = payload.is(Json.Kind.NULL) || method.equals("GET") || method.equals("HEAD");
        if (!empty && contentType(headers).isEmpty()) {
            headers.add(Map.entry("content-type", "application/json"));
        }
        boolean asText = payload.is(Json.Kind.STRING) && !contentType(headers).contains("json");
        String body = empty ? "" : asText ? payload.string() : payload.toString();
        return new GatewayRequest(method, checked(message.required("path")), headers, body.getBytes(UTF_8));
    }

    static GatewayRequest ofCall(Message message, Json options) {
        List<Map.Entry<String, String>> headers = List.of(
                Map.entry("content-type", "application/json"),
                Map.entry("x-patchbay-options", encode(options.toString())));
        String target = checked("/" + encode(message.required("cmd")));
        return new GatewayRequest(
                "POST", target, headers, message.payload().toString().getBytes(UTF_8));
    }

    /** All of it but the body. */
    Json describe() {
        List<Json> lines = headers.stream()
                .map(header -> header.getKey().toLowerCase(Locale.ROOT) + ": " + header.getValue())
                .sorted()
                .map(Json::of)
                .toList();
        return Json.array(List.of(Json.of(method), Json.of(target), Json.array(lines)));
    }

    static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    /** In lower case, or empty. */
    static String contentType(List<Map.Entry<String, String>> headers) {
        return headers.stream()
                .filter(header -> header.getKey().equalsIgnoreCase("content-type"))
                .map(header -> header.getValue().toLowerCase(Locale.ROOT))
                .findFirst()
                .orElse("");
    }

    private static String checked(String target) {
        URI parsed;
        try {
            parsed = URI.create(target);
        } catch (IllegalArgumentException notAUrl) {
            throw new Message.Malformed("'path' is not a valid URL path: percent-encode it");
        }
        if (!target.startsWith("/") || target.startsWith("//") || parsed.getRawFragment() != null) {
            throw new Message.Malformed("'path' must begin with one slash, and cannot name a host");
        }
        // Decoded, because servers differ in whether they decode before they resolve. Some decode twice.
        String path = parsed.getPath();
        if (path.contains("\\")
                || Pattern.compile("/\\.\\.?(/|;|$)|%(2e|2f|5c)", Pattern.CASE_INSENSITIVE)
                        .matcher(path)
                        .find()) {
            throw new Message.Malformed("'path' cannot hold dot segments or a backslash");
        }
        return parsed.toASCIIString();
    }

    private static List<Map.Entry<String, String>> headersOf(Message message, GatewaySettings settings) {
        Json given = message.fields().getOrDefault("headers", Json.NULL);
        if (!given.is(Json.Kind.OBJECT) && !given.is(Json.Kind.NULL)) {
            throw new Message.Malformed("'headers' must be an object");
        }
        List<Map.Entry<String, String>> headers = new ArrayList<>();
        (given.is(Json.Kind.NULL) ? Map.<String, Json>of() : given.fields()).forEach((name, value) -> {
            String text = value.is(Json.Kind.STRING) ? value.string() : value.toString();
            if (!RequestHead.isPrintable(name, text)) {
                throw new Message.Malformed("a header must be printable ASCII");
            }
            if (settings.passes(name)) {
                headers.add(Map.entry(name, text));
            }
        });
        return headers;
    }
}
