package dev.patchbay.bench.load;

import java.util.List;
import java.util.stream.IntStream;

/** One more client has the server emit to the room. Counts deliveries, and times a broadcast until the last of them. */
public final class Broadcasts extends Workload {
    private final List<Client> clients;
    private final Client publisher;
    private final long[] received;
    private final int[] deliveries = new int[MAX_IN_FLIGHT];

    public Broadcasts(Crowd crowd) {
        super(crowd, 1);
        this.clients = crowd.clients;
        this.publisher = crowd.connectOutsider();
        this.received = new long[clients.size()];
    }

    @Override
    void listen() {
        IntStream.range(0, clients.size())
                .forEach(client -> clients.get(client)
                        .listen((bytes, from, to) -> onDelivery(received[client]++, bytes, from, to)));
    }

    @Override
    void send(int lane, long number) {
        publisher.shout(Crowd.ROOM, Payloads.numbered(number));
    }

    private void onDelivery(long number, byte[] bytes, int from, int to) {
        Payloads.check(number, bytes, from, to);
        countOne();
        int slot = (int) (number % MAX_IN_FLIGHT);
        if (++deliveries[slot] == clients.size()) {
            deliveries[slot] = 0;
            finish(0);
        }
    }
}
