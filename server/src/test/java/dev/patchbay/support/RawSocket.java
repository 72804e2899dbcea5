package dev.patchbay.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A blocking WebSocket client that hides nothing, and reads only when asked. */
public final class RawSocket implements AutoCloseable {
    /** A frame from the server. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Received(int opcode, byte[] payload) {
        /** Text as it is, and other frames described: {@code binary [1, 2]}, {@code ping} or {@code close 1009 why}. */
        @Override
        public String toString() {
            return switch (opcode) {
                case 1 -> new String(payload, UTF_8);
                case 2 -> "binary " + Arrays.toString(payload);
                case 8 ->
                    "close " + ByteBuffer.wrap(payload).getShort() + " "
                            + new String(payload, 2, payload.length - 2, UTF_8);
                case 9 -> "ping";
                default -> "pong " + new String(payload, UTF_8);
            };
        }
    }

    private final Socket socket;
    private final DataInputStream in;
    private String response;

    private RawSocket(Socket socket) throws IOException {
        this.socket = socket;
        this.in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
        socket.setSoTimeout((int) Wait.PATIENCE.toMillis());
        socket.setTcpNoDelay(true);
    }

    /** A socket on which nothing has been sent. */
    public static RawSocket plain(int port) {
        return io(() -> new RawSocket(new Socket(InetAddress.getLoopbackAddress(), port)));
    }

    public static RawSocket open(int port, String target, String... headers) {
        return plain(port).upgrade(target, headers);
    }

    public static RawSocket over(Socket socket) {
        return io(() -> new RawSocket(socket));
    }

    public RawSocket upgrade(String target, String... headers) {
        List<String> all = new ArrayList<>(List.of(
                "Upgrade: websocket",
                "Connection: Upgrade",
                "Sec-WebSocket-Version: 13",
                "Sec-WebSocket-Key: cGF0Y2hiYXktdGVzdHMtMQ=="));
        all.addAll(List.of(headers));
        return get(target, all.toArray(String[]::new));
    }

    /** Sends a request, and reads the response's head. */
    public RawSocket get(String target, String... headers) {
        String lines = Stream.of(headers).map(header -> header + "\r\n").collect(Collectors.joining());
        write(("GET " + target + " HTTP/1.1\r\nHost: 127.0.0.1:" + socket.getPort() + "\r\n" + lines + "\r\n")
                .getBytes(UTF_8));
        response = readUntil("\r\n\r\n");
        return this;
    }

    /** The head of the HTTP response. */
    public String response() {
        return response;
    }

    public RawSocket send(String text) {
        return sendFrame(0x81, text.getBytes(UTF_8));
    }

    public RawSocket send(byte[] data) {
        return sendFrame(0x82, data);
    }

    public RawSocket sendFrame(int firstByte, byte[] payload) {
        ByteBuffer frame = ByteBuffer.allocate(14 + payload.length).put((byte) firstByte);
        if (payload.length < 126) {
            frame.put((byte) (0x80 | payload.length));
        } else {
            frame.put((byte) 0xff).putLong(payload.length);
        }
        frame.putInt(0x01010101);
        for (byte value : payload) {
            frame.put((byte) (value ^ 1));
        }
        return write(Arrays.copyOf(frame.array(), frame.position()));
    }

    public synchronized RawSocket write(byte[] bytes) {
        return io(() -> {
            socket.getOutputStream().write(bytes);
            return this;
        });
    }

    public String next() {
        return nextFrame().toString();
    }

    public Received nextFrame() {
        return io(() -> {
            int opcode = in.readUnsignedByte() & 0x0f;
            int length = in.readUnsignedByte();
            byte[] payload =
                    new byte[length == 126 ? in.readUnsignedShort() : length == 127 ? (int) in.readLong() : length];
            in.readFully(payload);
            return new Received(opcode, payload);
        });
    }

    /** Whether a read would find something now. */
    public boolean hasInput() {
        return io(in::available) > 0;
    }

    public String readUntil(String end) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        while (!text.toString(ISO_8859_1).endsWith(end)) {
            text.write(io(in::readUnsignedByte));
        }
        return text.toString(UTF_8);
    }

    public byte[] read(int count) {
        return io(() -> in.readNBytes(count));
    }

    public String readToEnd() {
        return new String(io(in::readAllBytes), UTF_8);
    }

    /** Ends the socket with a reset, as a broken network does. */
    public void reset() {
        io(() -> {
            socket.setSoLinger(true, 0);
            return null;
        });
        close();
    }

    @Override
    public void close() {
        io(() -> {
            socket.close();
            return null;
        });
    }

    private interface Io<T> {
        T run() throws IOException;
    }

    private static <T> T io(Io<T> work) {
        try {
            return work.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
