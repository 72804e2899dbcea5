package dev.patchbay.client.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;

/** A TCP proxy on loopback that a test can cut, unplug or freeze. */
public final class Cable implements AutoCloseable {
    private final ServerSocket listener;
    private final IntSupplier serverPort;
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final Set<Socket> frozen = ConcurrentHashMap.newKeySet();
    private final AtomicInteger links = new AtomicInteger();
    private boolean isUnplugged;

    public Cable(IntSupplier serverPort) {
        this.serverPort = serverPort;
        try {
            listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        } catch (IOException cannotListen) {
            throw new UncheckedIOException(cannotListen);
        }
        inBackground(() -> {
            while (true) {
                connect(listener.accept());
            }
        });
    }

    public String url() {
        return "http://127.0.0.1:" + listener.getLocalPort();
    }

    /** How many clients are connected through it. */
    public int links() {
        return links.get();
    }

    /** Breaks every link. New ones get through. */
    public synchronized void cut() {
        sockets.forEach(this::hangUp);
    }

    /** Breaks every link, and every new one. */
    public synchronized void unplug() {
        isUnplugged = true;
        cut();
    }

    public synchronized void plugIn() {
        isUnplugged = false;
    }

    /** The present links stay open, but carry nothing more. New ones get through. */
    public void freeze() {
        frozen.addAll(sockets);
    }

    public void cutFrozen() {
        frozen.forEach(this::hangUp);
    }

    @Override
    public void close() throws IOException {
        listener.close();
        unplug();
    }

    private synchronized void connect(Socket client) throws IOException {
        if (isUnplugged) {
            client.close();
            return;
        }
        Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort.getAsInt());
        sockets.addAll(List.of(client, server));
        links.incrementAndGet();
        inBackground(() -> carry(server, client));
        inBackground(() -> {
            try {
                carry(client, server);
            } finally {
                links.decrementAndGet();
            }
        });
    }

    private void carry(Socket from, Socket to) throws IOException {
        try {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[64 << 10];
            int length;
            while ((length = from.getInputStream().read(buffer)) >= 0) {
                if (!frozen.contains(from)) {
                    to.getOutputStream().write(buffer, 0, length);
                }
            }
        } finally {
            hangUp(from);
            if (!frozen.contains(from)) {
                hangUp(to);
            }
        }
    }

    private void hangUp(Socket socket) {
        sockets.remove(socket);
        try {
            socket.close();
        } catch (IOException cannotClose) {
            throw new UncheckedIOException(cannotClose);
        }
    }

    private interface Job {
        void run() throws IOException;
    }

    private static void inBackground(Job job) {
        Thread thread = new Thread(() -> {
            try {
                job.run();
            } catch (IOException closed) {
                // Closing a socket is how every job here ends.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }
}
