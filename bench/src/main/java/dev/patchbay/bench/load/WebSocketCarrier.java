package dev.patchbay.bench.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** A WebSocket for short text frames. Netty's codec makes objects for each, and would be slower than the server. */
final class WebSocketCarrier extends SimpleChannelInboundHandler<ByteBuf> implements Carrier {
    private static final int TEXT = 0x81;
    private static final int PING = 0x89;
    private static final int PONG = 0x8a;
    private static final int MASKED = 0x80;
    private static final int TWO_LENGTH_BYTES = 126;
    private static final byte[] MASK = {0x21, 0x43, 0x65, 0x07};

    private final Client client;
    private final Input input = new Input();
    private @Nullable Channel channel;
    private @Nullable ByteBuf output;
    private int port;
    private boolean upgraded;

    WebSocketCarrier(Client client) {
        this.client = client;
    }

    @Override
    public void open(Network network, int serverPort) {
        port = serverPort;
        network.connect(port, this);
    }

    @Override
    public void send(String text) {
        write(TEXT, text.getBytes(UTF_8));
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        channel = context.channel();
        String request = String.join(
                "\r\n",
                "GET " + client.dialect.path + " HTTP/1.1",
                "Host: " + Network.HOST + ":" + port,
                "Connection: Upgrade",
                "Upgrade: websocket",
                "Sec-WebSocket-Version: 13",
                "Sec-WebSocket-Key: " + Base64.getEncoder().encodeToString(new byte[16]),
                "\r\n");
        context.writeAndFlush(ByteBufUtil.writeAscii(context.alloc(), request));
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf piece) {
        input.read(piece, (bytes, end) -> readFrames(bytes, upgraded ? 0 : readResponse(bytes, end), end));
        flush();
    }

    /** Returns where the frames begin, or 0 if the response is not whole yet. */
    private int readResponse(byte[] bytes, int end) {
        String response = new String(bytes, 0, end, ISO_8859_1);
        int blankLine = response.indexOf("\r\n\r\n");
        if (blankLine < 0) {
            return 0;
        }
        if (!response.startsWith("HTTP/1.1 101")) {
            throw Payloads.wrong("an upgrade", bytes, 0, end);
        }
        upgraded = true;
        client.onOpen();
        return blankLine + 4;
    }

    private int readFrames(byte[] bytes, int from, int end) {
        int at = from;
        while (upgraded && at + 2 <= end) {
            int type = bytes[at] & 0xff;
            int length = bytes[at + 1] & 0xff;
            if ((type != TEXT && type != PING) || length > TWO_LENGTH_BYTES) {
                throw Payloads.wrong("a short text frame", bytes, at, end);
            }
            int start = at + (length == TWO_LENGTH_BYTES ? 4 : 2);
            if (length == TWO_LENGTH_BYTES && start <= end) {
                length = (bytes[at + 2] & 0xff) << 8 | (bytes[at + 3] & 0xff);
            }
            if (start + length > end) {
                break;
            }
            at = start + length;
            if (type == TEXT) {
                client.onMessage(bytes, start, at);
            } else {
                write(PONG, Arrays.copyOfRange(bytes, start, at));
            }
        }
        return at;
    }

    private void write(int type, byte[] payload) {
        if (output == null) {
            output = requireNonNull(channel).alloc().ioBuffer();
            channel.eventLoop().execute(this::flush);
        }
        output.writeByte(type).writeByte(MASKED | Math.min(payload.length, TWO_LENGTH_BYTES));
        if (payload.length >= TWO_LENGTH_BYTES) {
            output.writeShort(payload.length);
        }
        for (int i = 0; i < payload.length; i++) {
            payload[i] ^= MASK[i & 3];
        }
        output.writeBytes(MASK).writeBytes(payload);
    }

    private void flush() {
        ByteBuf frames = output;
        output = null;
        if (frames != null) {
            requireNonNull(channel).writeAndFlush(frames, channel.voidPromise());
        }
    }
}
