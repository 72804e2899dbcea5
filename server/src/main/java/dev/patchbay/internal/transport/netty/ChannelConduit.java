package dev.patchbay.internal.transport.netty;

import dev.patchbay.internal.loop.Loop;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;

/** A socket by way of its Netty channel, and so through TLS if it has that. */
final class ChannelConduit extends ChannelInboundHandlerAdapter implements Conduit {
    private final Channel channel;
    private final Loop loop;
    private final NettyLink link;
    private boolean writing;

    ChannelConduit(Channel channel, Loop loop, NettyLink link) {
        this.channel = channel;
        this.loop = loop;
        this.link = link;
    }

    @Override
    public boolean isActive() {
        return channel.isActive();
    }

    @Override
    public boolean isWritable() {
        return channel.isWritable() && channel.isActive();
    }

    @Override
    public void send(LoopBuffer buffer) {
        writing = true;
        try {
            channel.writeAndFlush(buffer.copy(channel.alloc()), channel.voidPromise());
        } finally {
            writing = false;
        }
    }

    @Override
    public void setReading(boolean reading) {
        channel.config().setAutoRead(reading);
    }

    @Override
    public void closeInTime() {
        Sockets.closeWithin(channel, loop);
    }

    @Override
    public void endOutput() {
        channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(sent -> Sockets.closeGently(channel, loop));
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf input = (ByteBuf) message;
        try {
            link.onInput(input.nioBuffer());
        } finally {
            input.release();
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        // Netty also reports changes from inside a write, whose caller goes on by itself.
        if (!writing && channel.isWritable()) {
            link.onRoom();
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        link.reportClosed();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        Sockets.closeAfterError(channel, cause);
    }
}
