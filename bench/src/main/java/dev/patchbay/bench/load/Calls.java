package dev.patchbay.bench.load;

import java.util.List;
import java.util.stream.IntStream;

/** Every client calls {@code echo}. Counts the replies. */
public final class Calls extends Workload {
    private final List<Client> clients;
    private final long[] received;

    public Calls(Crowd crowd) {
        super(crowd, crowd.clients.size());
        this.clients = crowd.clients;
        this.received = new long[clients.size()];
    }

    @Override
    void listen() {
        IntStream.range(0, clients.size())
                .forEach(lane -> clients.get(lane).listen((bytes, from, to) -> {
                    Payloads.check(received[lane]++, bytes, from, to);
                    countOne();
                    finish(lane);
                }));
    }

    @Override
    void send(int lane, long number) {
        clients.get(lane).call("echo", Payloads.numbered(number));
    }
}
