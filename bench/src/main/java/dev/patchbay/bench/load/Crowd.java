package dev.patchbay.bench.load;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Connected clients that share a room, and are spread evenly over a deployment's nodes. Its methods block, and are for
 * a thread other than the loop.
 */
public final class Crowd implements AutoCloseable {
    /** A topic of the reference app, so that an event stream can be in it too. */
    static final String ROOM = "todo";

    private static final int CONNECTING_AT_ONCE = 64;

    final Network network;
    final List<Client> clients = new ArrayList<>();

    private final List<Integer> ports;
    private int rooms;

    /** With a certificate to trust, the clients speak TLS. */
    public Crowd(List<Integer> ports, @Nullable Path certificate) {
        this.ports = ports;
        this.network = new Network(certificate);
    }

    public void connect(Dialect dialect, int count) {
        inTurns(count, index -> {
            Client client = new Client(dialect);
            clients.add(client);
            CompletableFuture<Void> admitted = client.connect(network, ports.get(index % ports.size()));
            return dialect.canCall() ? admitted.thenCompose(none -> client.join(List.of(ROOM))) : admitted;
        });
    }

    /** Makes so many more rooms. Every room has a client, and every client a room. */
    public void fillRooms(int count) {
        rooms = count;
        inTurns(clients.size(), index -> {
            List<String> own = IntStream.iterate(index % count, room -> room < count, room -> room + clients.size())
                    .mapToObj(Crowd::roomName)
                    .toList();
            return clients.get(index).join(own);
        });
    }

    /** Keeps the connections open for a while, and throws if one ends. */
    public void hold(Duration time) {
        network.pause(time);
    }

    @Override
    public void close() {
        network.close();
    }

    /** A Socket.IO client of the first node that is in no room. */
    Client connectOutsider() {
        Client outsider = new Client(Dialect.SOCKET_IO);
        network.await(() -> outsider.connect(network, ports.get(0)));
        return outsider;
    }

    /** One of the filled rooms that this client is not in. */
    String otherRoom(int client, Random random) {
        int room;
        do {
            room = random.nextInt(rooms);
        } while (room % clients.size() == client % rooms);
        return roomName(room);
    }

    static String roomName(int number) {
        return "room:" + number;
    }

    void inTurns(int count, IntFunction<CompletableFuture<Void>> step) {
        network.await(() -> {
            CompletableFuture<?>[] queues = new CompletableFuture<?>[CONNECTING_AT_ONCE];
            Arrays.fill(queues, CompletableFuture.completedFuture(null));
            IntStream.range(0, count).forEach(index -> {
                int queue = index % queues.length;
                queues[queue] = queues[queue].thenCompose(before -> step.apply(index));
            });
            return CompletableFuture.allOf(queues);
        });
    }
}
