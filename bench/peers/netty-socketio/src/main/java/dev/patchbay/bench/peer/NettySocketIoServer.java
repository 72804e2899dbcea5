package dev.patchbay.bench.peer;

import com.corundumstudio.socketio.AckRequest;
import com.corundumstudio.socketio.Configuration;
import com.corundumstudio.socketio.MultiTypeArgs;
import com.corundumstudio.socketio.SocketIOClient;
import com.corundumstudio.socketio.SocketIOServer;

/** What the benchmark needs of the reference app, on netty-socketio. Its arguments are {@code --port N}. */
public final class NettySocketIoServer {
    private final SocketIOServer server;

    private NettySocketIoServer(int port) {
        Configuration settings = new Configuration();
        settings.setPort(port);
        settings.setHostname("127.0.0.1");
        // The other servers have this by default.
        settings.getSocketConfig().setTcpNoDelay(true);
        server = new SocketIOServer(settings);
    }

    public static void main(String[] arguments) {
        new NettySocketIoServer(Integer.parseInt(arguments[1])).start();
    }

    private void start() {
        server.addEventListener("echo", Object.class, (caller, payload, reply) -> reply.sendAckData(payload));
        server.addEventListener("join", String.class, this::join);
        server.addMultiTypeEventListener(
                "shout", (caller, arguments, reply) -> shout(arguments), String.class, Object.class);
        server.start();
    }

    private void join(SocketIOClient caller, String room, AckRequest reply) {
        caller.joinRoom(room);
        reply.sendAckData(true);
    }

    private void shout(MultiTypeArgs arguments) {
        String room = arguments.first();
        Object payload = arguments.second();
        server.getRoomOperations(room).sendEvent("news", payload);
    }
}
