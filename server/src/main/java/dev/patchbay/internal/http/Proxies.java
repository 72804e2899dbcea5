package dev.patchbay.internal.http;

import dev.patchbay.internal.config.http.AddressRange;
import dev.patchbay.internal.transport.RequestHead;
import java.net.InetAddress;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Takes a trusted proxy's word for where a request came from, and nobody else's. */
final class Proxies {
    private static final Pattern WITH_PORT = Pattern.compile("\\[(.*)](:\\d+)?|([\\d.]+):\\d+");

    private final List<AddressRange> trusted;

    Proxies(List<AddressRange> trusted) {
        this.trusted = trusted;
    }

    void apply(RequestHead head) {
        if (!isTrusted(head.remoteAddress())) {
            return;
        }
        // From the right, because each proxy appends, and all left of the first stranger is that stranger's own text.
        List<String> hops = values(head, "x-forwarded-for");
        InetAddress client = head.remoteAddress();
        for (int i = hops.size() - 1; i >= 0 && isTrusted(client); i--) {
            Matcher withPort = WITH_PORT.matcher(hops.get(i));
            InetAddress hop = AddressRange.literal(
                    withPort.matches()
                            ? Objects.requireNonNullElse(withPort.group(1), withPort.group(3))
                            : hops.get(i));
            if (hop == null) {
                break;
            }
            client = hop;
        }
        List<String> schemes = values(head, "x-forwarded-proto");
        List<String> hosts = values(head, "x-forwarded-host");
        head.forwarded(
                client,
                schemes.isEmpty()
                        ? head.isSecure()
                        : Set.of("https", "wss").contains(schemes.get(0).toLowerCase(Locale.ROOT)),
                hosts.isEmpty() ? null : hosts.get(0));
    }

    private boolean isTrusted(InetAddress address) {
        return !trusted.isEmpty() && trusted.stream().anyMatch(range -> range.contains(address));
    }

    private static List<String> values(RequestHead head, String name) {
        return Stream.of(String.join(",", head.headers(name)).split(",", -1))
                .map(String::strip)
                .filter(value -> !value.isEmpty())
                .toList();
    }
}
