package dev.patchbay.internal.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.internal.Server;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.recovery.Resume;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.Outbox;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.transport.Sink;
import dev.patchbay.support.ResumingClient;
import dev.patchbay.support.SocketIoClient;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A dialect that fails to write an event, as it does when the heap runs out. */
class FailedDeliveryTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    @Test
    void aBroadcastThatBreaksOffIsAGapForAllWhomItChose() {
        Server node = start();
        ResumingClient resuming = new ResumingClient(server, "ann");
        FailingPeer peer = new FailingPeer(node, "");
        Wait.next(peer.keys);
        resuming.resume(node);
        SocketIoClient plain = server.engine().join("/", "{'recovery':false}");

        node.namespace("/").emit("n");

        server.log.expect("could not be sent");
        assertThat(plain.next()).startsWith("42['patchbay:gap'");
        assertThat(resuming.link.next()).startsWith("close 1012");
        assertThat(resuming.resume(node)).isFalse();
    }

    @Test
    void aReplayThatBreaksOffIsAGap() {
        Server node = start();
        ResumingClient client = new ResumingClient(server, "ann");
        client.resume(node);
        node.namespace("/").emit("n");

        FailingPeer peer = new FailingPeer(node, client.key);

        server.log.expect("A replay in / failed");
        assertThat(Wait.next(peer.closures)).isEqualTo(Closure.OUT_OF_STEP);
        assertThat(client.resume(node)).isFalse();
    }

    private Server start() {
        return (Server) server.start(
                app -> app.eventLoops(1).namespace("/", root -> root.recovery(Duration.ofMinutes(1))));
    }

    private final class FailingPeer implements Peer, Connection.Wire, Sink {
        final BlockingQueue<String> keys = new LinkedBlockingQueue<>();
        final BlockingQueue<Closure> closures = new LinkedBlockingQueue<>();
        private Connection connection;

        FailingPeer(Server node, String key) {
            Loop loop = server.loops().get(0);
            RequestHead head = new RequestHead("GET", "/", List.of(), InetAddress.getLoopbackAddress(), false);
            loop.execute(() -> {
                connection = node.hub().open(loop, "failing", head, this);
                connection.join("/", new Credentials(head, new Resume(key, "", Outbox.paced(loop, this))), this);
            });
        }

        @Override
        public void admitted(Member member) {
            keys.add(member.sessionKey());
        }

        @Override
        public void deliver(Event event) {
            throw new OutOfMemoryError("no room for the frame");
        }

        @Override
        public void shut(Closure closure) {
            connection.closed(closure.reason());
            closures.add(closure);
        }

        @Override
        public boolean isWritable() {
            return true;
        }

        @Override
        public void write(Outbox outbox) {
            outbox.poll();
        }

        @Override
        public void refused(Failure failure) {}

        @Override
        public void report(Failure failure) {}

        @Override
        public void dismissed() {}

        @Override
        public void setReading(boolean reading) {}

        @Override
        public void close(Closure closure) {}
    }
}
