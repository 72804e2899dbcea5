package dev.patchbay.redis;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;

/** A TCP relay between one node and Redis, which a test can freeze or cut. */
final class Tap implements AutoCloseable {
    private final ServerSocket listener;
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final ByteArrayOutputStream fromRedis = new ByteArrayOutputStream();
    private volatile boolean frozen;
    private volatile int port;

    Tap(RedisProcess redis) {
        port = redis.port;
        try {
            listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        inBackground(() -> {
            while (!listener.isClosed()) {
                Socket node = listener.accept();
                inBackground(() -> link(node));
            }
            return null;
        });
    }

    String url() {
        return "redis://127.0.0.1:" + listener.getLocalPort();
    }

    /** All that Redis has sent to the node. */
    String received() {
        return fromRedis.toString(ISO_8859_1);
    }

    /** For the links that are opened from now on. */
    void leadTo(RedisProcess other) {
        port = other.port;
    }

    /** While frozen, bytes vanish and sockets stay open. */
    void freeze() {
        frozen = true;
    }

    void thaw() {
        cut();
        frozen = false;
        // A link that was opened in between has lost its first bytes.
        cut();
    }

    void cut() {
        for (Socket socket : List.copyOf(sockets)) {
            sockets.remove(socket);
            inBackground(() -> {
                socket.close();
                return null;
            });
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        cut();
    }

    private Void link(Socket node) throws IOException {
        try (node) {
            Socket upstream = new Socket(InetAddress.getLoopbackAddress(), port);
            sockets.addAll(List.of(node, upstream));
            inBackground(() -> relay(node, upstream, OutputStream.nullOutputStream()));
            return relay(upstream, node, fromRedis);
        }
    }

    private Void relay(Socket from, Socket to, OutputStream record) throws IOException {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[16_384];
            for (int count = from.getInputStream().read(buffer);
                    count > 0;
                    count = from.getInputStream().read(buffer)) {
                if (!frozen) {
                    record.write(buffer, 0, count);
                    to.getOutputStream().write(buffer, 0, count);
                }
            }
        }
        return null;
    }

    /** The job ends with an exception when its socket closes, which is all that is wanted of it then. */
    private static void inBackground(Callable<Void> job) {
        Thread thread = new Thread(new java.util.concurrent.FutureTask<>(job));
        thread.setDaemon(true);
        thread.start();
    }
}
