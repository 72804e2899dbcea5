package dev.patchbay.dialect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.support.JsonSocket;
import dev.patchbay.support.Quotes;
import dev.patchbay.support.RawSocket;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ByteSessionTest {
    private static final int WINDOW = 131_072;

    @RegisterExtension
    final TestServer server = new TestServer();

    private final BlockingQueue<String> endings = new LinkedBlockingQueue<>();
    private final AtomicInteger written = new AtomicInteger();
    private JsonSocket client;

    @BeforeEach
    void start() {
        server.startRoot(root -> {
            root.task("pipe", task -> {
                try {
                    return task.input().transferTo(task.output());
                } catch (IOException broken) {
                    endings.add("broken");
                    throw broken;
                }
            });
            root.task("deaf", task -> new CompletableFuture<>());
            root.task("gush", task -> {
                while (written.get() < 2 * WINDOW) {
                    task.output().write(7);
                    written.incrementAndGet();
                }
                return "all";
            });
        });
        client = server.sockRpc("");
    }

    @Test
    void dataPassesBothWaysUnchangedWithinTheCredit() {
        Random random = new Random(3);
        byte[] data = new byte[3_000_000];
        random.nextBytes(data);
        ByteArrayOutputStream received = new ByteArrayOutputStream();
        int credit = open("pipe");
        int sent = 0;
        String last = "";

        while (!last.contains("'messageType':180")) {
            while (credit > 0 && sent < data.length) {
                int count = Math.min(Math.min(credit, 1 + random.nextInt(50_000)), data.length - sent);
                sendData(Arrays.copyOfRange(data, sent, sent + count));
                credit -= count;
                sent += count;
                if (sent == data.length) {
                    client.send("{'messageType':180,'id':'b'}");
                }
            }
            RawSocket.Received frame = client.socket().nextFrame();
            if (frame.opcode() == 2) {
                received.write(frame.payload(), 2, frame.payload().length - 2);
                grant(frame.payload().length - 2);
            } else {
                last = Quotes.fromJson(frame.toString());
                credit += last.contains("credit") ? Integer.parseInt(last.replaceAll(".*'credit':(\\d+).*", "$1")) : 0;
            }
        }

        assertThat(last).contains("'statusCode':200", "'response':3000000");
        assertThat(received.toByteArray()).isEqualTo(data);
    }

    @Test
    void aWriterWaitsForCredit() {
        open("gush");

        readData(WINDOW);
        assertThat(client.ask("{'messageType':0,'id':'nothing more'}")).contains("nothing more");
        assertThat(written).hasValueLessThanOrEqualTo(WINDOW);
        grant(WINDOW);
        readData(WINDOW);

        assertThat(client.next()).contains("'response':'all'");
    }

    @Test
    void sendingWithoutCreditFailsTheSession() {
        sendData(new byte[open("deaf")]);
        sendData(new byte[1]);

        assertThat(client.next())
                .startsWith("{'messageType':180,'statusCode':614,'id':'b'")
                .contains("without credit");
    }

    @Test
    void aCutUploadFailsAndIsNeverTakenForAWholeOne() {
        open("pipe");
        sendData(new byte[] {1});
        readData(1);

        client.socket().close();

        assertThat(Wait.next(endings)).isEqualTo("broken");
    }

    @Test
    void anOrdinaryCallHasNoStreams() {
        assertThat(client.ask("{'messageType':32,'id':'a','cmd':'pipe'}"))
                .contains("call it in a sock-rpc byte session");
    }

    private int open(String task) {
        assertThat(client.ask("{'messageType':176,'id':'b','cmd':'" + task + "'}"))
                .contains("'messageType':176", "'window':" + WINDOW);
        return WINDOW;
    }

    private void sendData(byte[] data) {
        client.socket()
                .send(ByteBuffer.allocate(2 + data.length)
                        .put((byte) 1)
                        .put((byte) 'b')
                        .put(data)
                        .array());
    }

    private void grant(int credit) {
        client.send("{'messageType':34,'id':'b','payload':{'credit':" + credit + "}}");
    }

    private void readData(int bytes) {
        int read = 0;
        while (read < bytes) {
            read += client.socket().nextFrame().payload().length - 2;
        }
        assertThat(read).isEqualTo(bytes);
    }
}
