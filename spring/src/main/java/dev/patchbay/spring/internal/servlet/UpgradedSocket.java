package dev.patchbay.spring.internal.servlet;

import jakarta.servlet.http.WebConnection;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.coyote.http11.upgrade.InternalHttpUpgradeHandler;
import org.apache.tomcat.util.net.AbstractEndpoint.Handler.SocketState;
import org.apache.tomcat.util.net.NioChannel;
import org.apache.tomcat.util.net.SSLSupport;
import org.apache.tomcat.util.net.SocketEvent;
import org.apache.tomcat.util.net.SocketWrapperBase;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A socket after its upgrade. Tomcat's threads only say when it is ready, and a loop reads and writes it.
 *
 * <p>This is the interface that Tomcat's own WebSocket uses. The standard {@link WebConnection} will not do: unread
 * input makes Tomcat call its listener in a spin, and closing it has no effect until the client sends something.
 */
public final class UpgradedSocket implements InternalHttpUpgradeHandler, Pipe {
    private static final Logger LOG = LoggerFactory.getLogger(UpgradedSocket.class);

    private interface Step {
        int on(SocketWrapperBase<?> socket) throws IOException;
    }

    private final CompletableFuture<Void> opened = new CompletableFuture<>();
    private final CompletableFuture<Void> gone = new CompletableFuture<>();
    private volatile @Nullable SocketWrapperBase<?> wrapper;
    private volatile Runnable onReadable = () -> {};
    private volatile Runnable onDrained = () -> {};
    private volatile boolean awaitsInput;

    @Override
    public void setSocketWrapper(SocketWrapperBase<?> wrapper) {
        this.wrapper = wrapper;
    }

    @Override
    public void init(WebConnection connection) {
        opened.complete(null);
    }

    @Override
    public SocketState upgradeDispatch(SocketEvent event) {
        if (event == SocketEvent.OPEN_READ) {
            if (awaitsInput) {
                awaitsInput = false;
                onReadable.run();
            }
            // Tomcat now leaves the input alone until read() asks for more, which is the back-pressure.
            return SocketState.SUSPENDED;
        }
        if (event == SocketEvent.OPEN_WRITE) {
            onDrained.run();
            return SocketState.UPGRADED;
        }
        gone.complete(null);
        return SocketState.CLOSED;
    }

    @Override
    public void destroy() {
        gone.complete(null);
    }

    @Override
    public void timeoutAsync(long now) {}

    @Override
    public void setSslSupport(SSLSupport support) {}

    @Override
    public void pause() {}

    /** Completes when the 101 is sent and the socket is ours. If it cannot be sent, Tomcat says nothing at all. */
    CompletableFuture<Void> opened() {
        return opened;
    }

    /** Runs the action, on any thread, when input has come after a {@link #read} that gave none. */
    void whenReadable(Runnable action) {
        onReadable = action;
    }

    /** Returns how many bytes it read, which is 0 if there are none now or the socket is gone. */
    int read(byte[] into) {
        return attempt(socket -> {
            int count = socket.read(false, into, 0, into.length);
            if (count < 0) {
                throw new IOException("the client closed the connection");
            }
            if (count == 0) {
                awaitsInput = true;
                socket.registerReadInterest();
            }
            return count;
        });
    }

    @Override
    public void whenDrained(Runnable action) {
        onDrained = action;
    }

    @Override
    public void write(byte[] bytes) {
        attempt(socket -> {
            socket.write(false, bytes, 0, bytes.length);
            return bytes.length;
        });
    }

    @Override
    public boolean flush() {
        int room = attempt(socket -> {
            boolean dataLeft = socket.flush(false);
            if (dataLeft) {
                socket.registerWriteInterest();
            }
            return dataLeft ? 0 : 1;
        });
        return room > 0;
    }

    @Override
    public void finish() {
        attempt(socket -> {
            if (socket.getSocket() instanceof NioChannel channel) {
                channel.getIOChannel().shutdownOutput();
            }
            return 0;
        });
    }

    @Override
    public void abort() {
        attempt(socket -> {
            socket.close();
            return 0;
        });
        gone.complete(null);
    }

    @Override
    public CompletionStage<Void> gone() {
        return gone;
    }

    /** Gives 0 if the socket is gone. Tomcat's threads hold the same lock only to pass on an event, or to close. */
    private int attempt(Step step) {
        SocketWrapperBase<?> socket = wrapper;
        if (socket == null || gone.isDone()) {
            return 0;
        }
        socket.getLock().lock();
        try {
            if (!socket.isClosed()) {
                return step.on(socket);
            }
        } catch (IOException | IllegalStateException broken) {
            LOG.debug("A connection ended: {}", broken.toString());
            socket.close();
        } finally {
            socket.getLock().unlock();
        }
        gone.complete(null);
        return 0;
    }
}
