package dev.patchbay.client.internal.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.WebSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Puts together the URL and the headers of one request. */
public final class Address {
    private static final Pattern FITS_A_HEADER = Pattern.compile("[!-~]+");

    private final URI server;
    private final String path;
    private final List<Map.Entry<String, String>> headers;
    private final StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");

    Address(URI server, String path, List<Map.Entry<String, String>> headers, List<Map.Entry<String, String>> query) {
        this.server = server;
        this.path = path;
        this.headers = new ArrayList<>(headers);
        if (server.getRawQuery() != null) {
            this.query.add(server.getRawQuery());
        }
        query.forEach(parameter -> query(parameter.getKey(), parameter.getValue()));
    }

    /** Adds a parameter, unless its value is null. */
    public Address query(String name, @Nullable String value) {
        if (value != null) {
            query.add(encode(name) + "=" + encode(value));
        }
        return this;
    }

    public Address namespace(String name) {
        return query("namespace", name.equals("/") ? null : name);
    }

    /** Sends the token as a header where it can be one, because URLs end up in logs. */
    public Address token(@Nullable String token) {
        if (token == null || !FITS_A_HEADER.matcher(token).matches()) {
            return query("token", token);
        }
        headers.add(Map.entry("Authorization", "Bearer " + token));
        return this;
    }

    public HttpRequest.Builder request() {
        HttpRequest.Builder request = HttpRequest.newBuilder(uri("http"));
        headers.forEach(header -> request.header(header.getKey(), header.getValue()));
        return request;
    }

    public CompletableFuture<WebSocket> openSocket(WebSocket.Builder socket, WebSocket.Listener listener) {
        headers.forEach(header -> socket.header(header.getKey(), header.getValue()));
        return socket.buildAsync(uri("ws"), listener);
    }

    /** Without the query, which may hold secrets. */
    @Override
    public String toString() {
        return server.getRawAuthority() + path;
    }

    private URI uri(String scheme) {
        boolean isSecure = Set.of("https", "wss").contains(server.getScheme());
        return URI.create(scheme + (isSecure ? "s://" : "://") + this + query);
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }
}
