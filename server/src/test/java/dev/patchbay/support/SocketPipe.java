package dev.patchbay.support;

/** A WebSocket as a {@link Pipe}. */
record SocketPipe(RawSocket socket) implements Pipe {
    @Override
    public void send(String message) {
        Pipe.orClosed(() -> {
            socket.send(Quotes.toJson(message));
            return message;
        });
    }

    @Override
    public String next() {
        return Pipe.orClosed(() -> {
            RawSocket.Received frame = socket.nextFrame();
            return switch (frame.opcode()) {
                case 8 -> CLOSED;
                case 10 -> PONG;
                default -> frame.toString();
            };
        });
    }

    @Override
    public void ping() {
        socket.sendFrame(0x89, new byte[0]);
    }

    @Override
    public void drop() {
        socket.reset();
    }
}
