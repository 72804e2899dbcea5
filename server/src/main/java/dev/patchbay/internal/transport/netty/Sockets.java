package dev.patchbay.internal.transport.netty;

import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import io.netty.channel.Channel;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The ways to end a socket. */
final class Sockets {
    private static final Logger LOG = LoggerFactory.getLogger(Sockets.class);

    /** How long the other end has to read the last bytes and close. */
    static final int CLOSE_MILLIS = 5_000;

    private Sockets() {}

    /**
     * Ends the output, and reads on until the client closes too. Closing with input unread would send a reset, which
     * can destroy the last message on its way: often the one that says what was wrong.
     */
    static void closeGently(Channel channel, Loop loop) {
        if (!channel.isActive()) {
            return;
        }
        closeWithin(channel, loop);
        channel.config().setAutoRead(true);
        SslHandler tls = channel.pipeline().get(SslHandler.class);
        if (tls == null) {
            ((DuplexChannel) channel).shutdownOutput();
        } else {
            tls.closeOutbound().addListener(sent -> ((DuplexChannel) channel).shutdownOutput());
        }
    }

    static void closeWithin(Channel channel, Loop loop) {
        Timer deadline = loop.after(CLOSE_MILLIS, channel::close);
        channel.closeFuture().addListener(closed -> deadline.cancel());
    }

    static void closeAfterError(Channel channel, Throwable cause) {
        logError(cause);
        channel.close();
    }

    static void logError(Throwable cause) {
        // Resets and failed TLS handshakes are the network's doing, and anyone can cause them.
        if (cause instanceof IOException || cause instanceof DecoderException) {
            LOG.debug("A connection broke: {}", cause.toString());
        } else {
            LOG.error("A connection is closed after an unexpected error", cause);
        }
    }
}
