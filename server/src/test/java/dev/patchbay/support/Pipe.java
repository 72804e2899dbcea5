package dev.patchbay.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.function.Supplier;

/** Carries a {@link Link}'s text messages. */
interface Pipe {
    String CLOSED = "closed";
    String PONG = "pong";

    /** Takes JSON with {@link Quotes}. If the server has hung up, reading tells so. */
    void send(String message);

    /** A message as it was sent, {@link #PONG} or {@link #CLOSED}. */
    String next();

    void ping();

    /** Ends it with no goodbye, and loses what is unread. */
    void drop();

    static Pipe socket(TestServer server, String target) {
        return new SocketPipe(narrowSocket(server).upgrade(target));
    }

    /** Its receive buffer cannot grow, so that a reader who stops soon stops the server's writing too. */
    static RawSocket narrowSocket(TestServer server) {
        try {
            Socket socket = server.closeLater(new Socket());
            socket.setReceiveBufferSize(256 << 10);
            socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), server.port()));
            return RawSocket.over(socket);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A socket that has ended gives {@link #CLOSED}. One that stays silent fails the test. */
    static String orClosed(Supplier<String> use) {
        try {
            return use.get();
        } catch (UncheckedIOException e) {
            if (e.getCause() instanceof SocketTimeoutException) {
                throw new AssertionError("the link is open, but nothing more came", e);
            }
            return CLOSED;
        }
    }
}
