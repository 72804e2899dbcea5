package dev.patchbay.internal.dialect.sockrpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.patchbay.Refusal;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.wire.ByteWriter;
import dev.patchbay.internal.wire.Frame;
import dev.patchbay.internal.wire.Json;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One connection's open byte sessions, which the limit on tasks bounds. Owned by its loop. */
final class ByteSessions {
    /** The credit that each side begins with. A client's tasks together stay within its outbound limit. */
    static final int WINDOW = 128 * 1024;

    private final SockRpcConnection socket;
    private final Map<String, ByteSession> open = new HashMap<>();

    ByteSessions(SockRpcConnection socket) {
        this.socket = socket;
    }

    void start(Message message, Member member) {
        String id = message.required("id");
        String event = message.required("cmd");
        byte[] idBytes = id.getBytes(UTF_8);
        if (idBytes.length > 255 || open.containsKey(id)) {
            throw new Message.Malformed("a byte session needs an id of its own, of at most 255 bytes");
        }
        if (member.handles(event) && !member.isTask(event)) {
            throw new Refusal("'" + event + "' is not a task, so it has no byte streams");
        }
        ByteSession session = new ByteSession(message, member, event, id);
        open.put(id, session);
        Json window = Json.object().put("window", WINDOW).build();
        socket.send(message.about(MessageType.BYTES_START, Status.OK)
                .put("payload", window)
                .build());
        member.call(session);
    }

    void onData(byte[] frame) {
        int dataStart = frame.length == 0 ? 1 : 1 + (frame[0] & 0xff);
        if (dataStart == 1 || dataStart > frame.length) {
            socket.send(Message.none().failure(Status.MALFORMED, "a binary frame begins with a byte session's id"));
            return;
        }
        ByteSession session = open.get(new String(frame, 1, dataStart - 1, UTF_8));
        if (session != null && !session.inflow.offer(frame, dataStart)) {
            session.breakOff("data came without credit for it, or after the end");
        }
    }

    void onCredit(String id, Json credit) {
        ByteSession session = open.get(id);
        if (session == null) {
            return;
        }
        if (credit.toString().matches("\\d{1,9}")) {
            session.outflow.grant(Integer.parseInt(credit.toString()));
        } else {
            session.breakOff("'credit' must be a whole number of bytes");
        }
    }

    void onEnd(Message message) {
        ByteSession session = open.get(message.required("id"));
        if (session == null) {
            socket.send(message.failure(404, "no open byte session has this id"));
        } else {
            session.inflow.end();
        }
    }

    /** Streams do not outlive their connection, even where other tasks wait for the client to come back. */
    void cancelAll() {
        List.copyOf(open.values()).forEach(ByteSession::cancel);
    }

    private final class ByteSession extends SockRpcCall {
        private final Member member;
        private final String id;
        private final Inflow inflow;
        private final Outflow outflow;
        private @Nullable String fault;

        ByteSession(Message message, Member member, String event, String id) {
            super(socket, message, event, message.fields().get("payload"));
            Loop loop = socket.connection.loop();
            this.member = member;
            this.id = id;
            this.inflow = new Inflow(WINDOW, credit -> loop.execute(() -> sendCredit(credit)));
            this.outflow = new Outflow(WINDOW, loop, this::sendData);
        }

        @Override
        public boolean isAwaitedAfterResume() {
            return false;
        }

        @Override
        public InputStream input() {
            return inflow;
        }

        @Override
        public OutputStream output() {
            return outflow;
        }

        @Override
        public void reply(List<Json> values) {
            finish();
            super.reply(values);
        }

        @Override
        public void fail(Failure failure) {
            finish();
            socket.send(fault == null ? message.failure(failure) : message.failure(Status.MALFORMED, fault));
        }

        void breakOff(String cause) {
            fault = cause;
            cancel();
        }

        void cancel() {
            member.cancel(requireNonNull(cancelId()));
        }

        private void finish() {
            outflow.finish();
            inflow.abort();
            open.remove(id);
        }

        private void sendCredit(int credit) {
            if (open.get(id) == this) {
                sendStatus(Json.object().put("credit", credit).build());
            }
        }

        private void sendData(byte[] data) {
            byte[] name = id.getBytes(UTF_8);
            socket.outbox.send(new ByteWriter(1 + name.length + data.length)
                    .put(name.length)
                    .put(name)
                    .put(data)
                    .toFrame(Frame.Kind.BINARY));
        }
    }
}
