package dev.patchbay.internal.config.http;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An IP address, or a block of them such as {@code 10.0.0.0/8}. */
public final class AddressRange {
    private static final Pattern IPV4 = Pattern.compile("((25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)(\\.(?!$)|$)){4}");
    private static final Pattern IPV6 = Pattern.compile("[0-9a-fA-F.]*:[0-9a-fA-F:.]+");

    private final byte[] base;
    private final int bits;

    private AddressRange(byte[] base, int bits) {
        this.base = base;
        this.bits = bits;
    }

    public static AddressRange parse(String text) {
        String[] parts = text.split("/", 2);
        InetAddress address = literal(parts[0]);
        int width = address == null ? 0 : address.getAddress().length * Byte.SIZE;
        int bits = parts.length == 1
                ? width
                : parts[1].matches("\\d{1,3}") ? Integer.parseInt(parts[1]) : Integer.MAX_VALUE;
        if (address == null || bits > width) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not an address: write one such as 10.0.0.7 or 10.0.0.0/8");
        }
        return new AddressRange(address.getAddress(), bits);
    }

    /** The address that a text spells, or null. It never asks a name server. */
    public static @Nullable InetAddress literal(String text) {
        try {
            // In brackets, the JDK takes a text for an address or for nothing.
            return IPV4.matcher(text).matches()
                    ? InetAddress.getByName(text)
                    : IPV6.matcher(text).matches() ? InetAddress.getByName("[" + text + "]") : null;
        } catch (UnknownHostException | IllegalArgumentException malformed) {
            return null;
        }
    }

    public boolean contains(InetAddress address) {
        byte[] other = address.getAddress();
        return other.length == base.length
                && IntStream.range(0, bits)
                        .allMatch(bit -> ((base[bit / 8] ^ other[bit / 8]) & (0x80 >> (bit % 8))) == 0);
    }
}
