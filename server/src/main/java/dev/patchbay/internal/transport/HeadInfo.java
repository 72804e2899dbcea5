package dev.patchbay.internal.transport;

import dev.patchbay.RequestInfo;
import dev.patchbay.User;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** The part of a handshake or a request that comes straight from its head. */
public abstract class HeadInfo implements RequestInfo {
    private final RequestHead head;

    protected HeadInfo(RequestHead head) {
        this.head = head;
    }

    public final RequestHead head() {
        return head;
    }

    @Override
    public final @Nullable String header(String name) {
        return head.header(name);
    }

    @Override
    public final @Nullable String query(String name) {
        return head.query(name);
    }

    @Override
    public final @Nullable String cookie(String name) {
        return head.cookie(name);
    }

    @Override
    public @Nullable String token() {
        return head.token();
    }

    @Override
    public final InetAddress remoteAddress() {
        return head.remoteAddress();
    }

    @Override
    public final User user() {
        return head.user();
    }
}
