package dev.patchbay.internal.dialect.sockrpc;

import static java.nio.charset.StandardCharsets.UTF_8;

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

    /** Headers that frame a request or vouch for its sender. Some servers read an underscore as a dash. */
    private static final Pattern DROPPED = Pattern.compile(
            "host|connection|keep-alive|upgrade|te|trailer|expect|via|cookie|origin|forwarded|accept-encoding"
                    + "|content-length|transfer-encoding|http2-settings|x-real-ip"
                    + "|(proxy|sec|x-forwarded|x-patchbay|x-original|x-rewrite)-.*");

    static GatewayRequest ofHttp(Message message) {
        String method =
                Objects.requireNonNullElse(message.optional("method"), "GET").toUpperCase(Locale.ROOT);
        if (!METHODS.contains(method)) {
            throw new Message.Malformed("'method' must be one of " + new TreeSet<>(METHODS));
        }
        List<Map.Entry<String, String>> headers = headersOf(message);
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

    private static List<Map.Entry<String, String>> headersOf(Message message) {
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
            if (!DROPPED.matcher(name.toLowerCase(Locale.ROOT).replace('_', '-'))
                    .matches()) {
                headers.add(Map.entry(name, text));
            }
        });
        return headers;
    }
}
