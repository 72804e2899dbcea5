package dev.patchbay.internal.transport;

import dev.patchbay.RequestInfo;
import dev.patchbay.User;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The method, target and headers of an HTTP request. Immutable once it has passed the router. A connection keeps it for
 * life, so the headers are two strings that are searched on demand, and what many clients have alike is kept once.
 */
public final class RequestHead implements RequestInfo {
    private static final String BEARER = "Bearer ";
    private static final Pattern HEADER_NAME = Pattern.compile("[\\w!#$%&'*+.^`|~-]+");
    private static final Pattern HEADER_VALUE = Pattern.compile("[\\t\\x20-\\x7e]*");

    /** The headers that depend on the site and the browser, and not on the user. */
    private static final Set<String> COMMON_HEADERS = Set.of(
            "accept",
            "accept-encoding",
            "accept-language",
            "cache-control",
            "connection",
            "host",
            "origin",
            "pragma",
            "sec-websocket-extensions",
            "sec-websocket-version",
            "upgrade",
            "user-agent");

    /** A longer target is likely to hold a token or an id. */
    private static final int LONGEST_SHARED_TARGET = 48;

    private static final int LONGEST_SHARED_HEADERS = 1024;
    private static final RecentValues<String> TARGETS = new RecentValues<>();
    private static final RecentValues<String> HEADERS = new RecentValues<>();
    private static final RecentValues<InetAddress> ADDRESSES = new RecentValues<>();

    private final String method;
    private final String target;
    private final String commonHeaders;
    private final String ownHeaders;
    private final User user;
    private InetAddress remoteAddress;
    private boolean secure;
    private @Nullable String forwardedHost;

    public RequestHead(
            String method,
            String target,
            Iterable<Map.Entry<String, String>> headers,
            InetAddress remoteAddress,
            boolean secure) {
        StringBuilder common = new StringBuilder(256);
        StringBuilder own = new StringBuilder(64);
        for (Map.Entry<String, String> header : headers) {
            String name = header.getKey().toLowerCase(Locale.ROOT);
            StringBuilder lines = COMMON_HEADERS.contains(name) ? common : own;
            lines.append('\n').append(name).append(':').append(header.getValue());
        }
        this.method = method;
        this.target = target.length() > LONGEST_SHARED_TARGET ? target : TARGETS.share(target);
        String alike = common.append('\n').toString();
        this.commonHeaders = alike.length() > LONGEST_SHARED_HEADERS ? alike : HEADERS.share(alike);
        this.ownHeaders = own.append('\n').toString();
        this.remoteAddress = ADDRESSES.share(remoteAddress);
        this.secure = secure;
        this.user = User.ANONYMOUS;
    }

    private RequestHead(RequestHead head, User user) {
        this.method = head.method;
        this.target = head.target;
        this.commonHeaders = head.commonHeaders;
        this.ownHeaders = head.ownHeaders;
        this.remoteAddress = head.remoteAddress;
        this.secure = head.secure;
        this.forwardedHost = head.forwardedHost;
        this.user = user;
    }

    /** Whether a header can be written as it is, with no way for its text to begin another. */
    public static boolean isPrintable(String name, String value) {
        return HEADER_NAME.matcher(name).matches()
                && HEADER_VALUE.matcher(value).matches();
    }

    public String method() {
        return method;
    }

    /** The path and the query, as they were sent. */
    public String target() {
        return target;
    }

    /** The path, still percent-encoded. */
    public String path() {
        int mark = target.indexOf('?');
        return mark < 0 ? target : target.substring(0, mark);
    }

    public RequestHead withUser(User known) {
        return known == user ? this : new RequestHead(this, known);
    }

    @Override
    public User user() {
        return user;
    }

    /** Takes a trusted proxy's word for the request that it got. */
    public void forwarded(InetAddress client, boolean overTls, @Nullable String host) {
        remoteAddress = client;
        secure = overTls;
        forwardedHost = host;
    }

    /** The host that the client asked for. */
    public @Nullable String host() {
        return forwardedHost == null ? header("host") : forwardedHost;
    }

    public boolean isSecure() {
        return secure;
    }

    public boolean wantsWebSocket() {
        return method.equals("GET") && "websocket".equalsIgnoreCase(header("upgrade"));
    }

    @Override
    public InetAddress remoteAddress() {
        return remoteAddress;
    }

    @Override
    public @Nullable String header(String name) {
        String key = keyOf(name);
        String headers = linesWith(name);
        int at = headers.indexOf(key);
        return at < 0 ? null : valueAt(headers, at + key.length());
    }

    public List<String> headers(String name) {
        String key = keyOf(name);
        String headers = linesWith(name);
        List<String> values = new ArrayList<>(1);
        for (int at = headers.indexOf(key); at >= 0; at = headers.indexOf(key, at + 1)) {
            values.add(valueAt(headers, at + key.length()));
        }
        return values;
    }

    @Override
    public @Nullable String query(String name) {
        List<String> values = queries(name);
        return values.isEmpty() ? null : values.get(0);
    }

    public List<String> queries(String name) {
        return Query.valuesIn(target, name);
    }

    /** Roughly what keeping this takes of the heap. */
    public int footprint() {
        return 128 + target.length() + commonHeaders.length() + ownHeaders.length();
    }

    @Override
    public @Nullable String cookie(String name) {
        for (String cookie : String.join(";", headers("cookie")).split(";", -1)) {
            String[] parts = cookie.split("=", 2);
            if (parts.length == 2 && parts[0].strip().equals(name)) {
                return parts[1].strip().replaceFirst("^\"(.*)\"$", "$1");
            }
        }
        return null;
    }

    @Override
    public @Nullable String token() {
        String authorization = header("authorization");
        if (authorization != null && authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            return authorization.substring(BEARER.length()).strip();
        }
        return query("token");
    }

    private String linesWith(String header) {
        return COMMON_HEADERS.contains(header.toLowerCase(Locale.ROOT)) ? commonHeaders : ownHeaders;
    }

    private static String valueAt(String headers, int start) {
        return headers.substring(start, headers.indexOf('\n', start));
    }

    private static String keyOf(String header) {
        return '\n' + header.toLowerCase(Locale.ROOT) + ':';
    }
}
