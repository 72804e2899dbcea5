package dev.patchbay.spring.internal.servlet;

import dev.patchbay.User;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.wire.MessageDeflate;
import dev.patchbay.spring.internal.servlet.ServletExchange.Upgrade;
import io.netty.util.NetUtil;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes the requests for Patchbay's paths, after the application's other filters, and passes all others on. */
@SuppressWarnings("serial") // No container serializes a filter.
public final class PatchbayFilter extends HttpFilter {
    /** A loop decides on a WebSocket at once. This only frees the container's thread from one that is stuck. */
    private static final int DECISION_SECONDS = 30;

    private static final String EXTENSIONS = "Sec-WebSocket-Extensions";
    private static final InetAddress UNKNOWN_ADDRESS = NetUtil.createInetAddressFromIpAddressString("0.0.0.0");

    private final Supplier<@Nullable ServletTransport> transports;
    private final Supplier<User> users;

    /** Both are asked for each request, on its thread. */
    public PatchbayFilter(Supplier<@Nullable ServletTransport> transports, Supplier<User> users) {
        this.transports = transports;
        this.users = users;
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        ServletTransport transport = transports.get();
        String path = request.getRequestURI().substring(request.getContextPath().length());
        if (transport == null || !transport.claims(path)) {
            chain.doFilter(request, response);
        } else if (transport.isStopped()) {
            refuse(response, "the server is stopping");
        } else {
            RequestHead head = headOf(request, path).withUser(users.get());
            if (head.wantsWebSocket()) {
                serveWebSocket(transport, head, request, response);
            } else {
                serveRequest(transport, head, request, response);
            }
        }
    }

    private static void serveRequest(
            ServletTransport transport, RequestHead head, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        if (!transport.beginHandOver()) {
            refuse(response, "the server is too busy to take a request");
            return;
        }
        Loop loop = transport.nextLoop();
        try {
            // The container's own request and response, because an application's wrappers may block or buffer.
            IncomingRequest.serve(transport, loop, head, request.startAsync());
        } finally {
            transport.endHandOver(loop);
        }
    }

    /** Tomcat upgrades a request only on the thread that brought it, so that thread waits for the loop's decision. */
    private static void serveWebSocket(
            ServletTransport transport, RequestHead head, HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        ServletExchange exchange = new ServletExchange(transport.nextLoop(), transport.limits(), head, new byte[0]);
        transport.serve(exchange);
        ServletExchange.Answer none = new ServletExchange.Respond(unused -> {});
        ServletExchange.Answer answer = exchange.answer()
                .completeOnTimeout(none, DECISION_SECONDS, TimeUnit.SECONDS)
                .join();
        if (answer instanceof Upgrade upgrade) {
            upgrade(transport, upgrade, request, response);
        } else if (answer.equals(none)) {
            refuse(response, "the server is too busy to open a WebSocket");
        } else {
            AsyncResponse refusal = new AsyncResponse(request.startAsync());
            transport.track(refusal);
            exchange.answerThrough(refusal);
        }
    }

    private static void upgrade(
            ServletTransport transport, Upgrade upgrade, HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        boolean deflate = transport.compresses()
                && MessageDeflate.accepts(String.join(",", Collections.list(request.getHeaders(EXTENSIONS))));
        if (deflate) {
            upgrade.headers().add(EXTENSIONS, MessageDeflate.AGREEMENT);
        }
        UpgradedSocket socket;
        try {
            upgrade.headers().copyTo(response);
            socket = request.upgrade(UpgradedSocket.class);
        } catch (IOException | ServletException | RuntimeException failed) {
            upgrade.abandon();
            throw failed;
        }
        Loop owner = upgrade.owner();

        socket.opened()
                .orTimeout(transport.limits().get(Limit.HANDSHAKE_MILLIS), TimeUnit.MILLISECONDS)
                .whenComplete((opened, never) -> {
                    if (never == null) {
                        transport.track(socket);
                        owner.execute(() ->
                                new SocketLink(owner, socket, transport.limits(), deflate).open(upgrade.opened()));
                    } else {
                        socket.abort();
                        upgrade.abandon();
                    }
                });
    }

    private static void refuse(HttpServletResponse response, String why) throws IOException {
        response.setStatus(503);
        response.setContentType("text/plain");
        response.getWriter().write(why);
    }

    private static RequestHead headOf(HttpServletRequest request, String path) {
        List<Map.Entry<String, String>> headers = new ArrayList<>();
        // First, so that it wins: HTTP/2 has no Host header, and behind a proxy the container knows better.
        headers.add(Map.entry("host", hostOf(request)));
        for (String name : Collections.list(request.getHeaderNames())) {
            Collections.list(request.getHeaders(name)).forEach(value -> headers.add(Map.entry(name, value)));
        }
        String query = request.getQueryString();
        // Never looked up by name: behind a proxy this is the text of a header.
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(request.getRemoteAddr());
        return new RequestHead(
                request.getMethod(),
                query == null ? path : path + "?" + query,
                headers,
                address == null ? UNKNOWN_ADDRESS : address,
                request.isSecure());
    }

    private static String hostOf(HttpServletRequest request) {
        int port = request.getServerPort();
        return request.getServerName() + (port == (request.isSecure() ? 443 : 80) ? "" : ":" + port);
    }
}
