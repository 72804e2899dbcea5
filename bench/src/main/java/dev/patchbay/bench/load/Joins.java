package dev.patchbay.bench.load;

import java.util.Random;
import java.util.stream.IntStream;

/** The clients take turns to join one of the crowd's filled rooms and leave it again. One request in flight in each lane. */
public final class Joins extends Workload {
    private static final int MAX_LANES = 100;

    private final Crowd crowd;
    private final int lanes;
    private final int[] awaitedReplies;
    private final Random random = new Random(1);

    public Joins(Crowd crowd) {
        super(crowd, Math.min(MAX_LANES, crowd.clients.size()));
        this.crowd = crowd;
        this.lanes = Math.min(MAX_LANES, crowd.clients.size());
        this.awaitedReplies = new int[lanes];
    }

    @Override
    void listen() {
        IntStream.range(0, crowd.clients.size())
                .forEach(client -> crowd.clients.get(client).listen((bytes, from, to) -> {
                    Payloads.checkAgreed(bytes, from, to);
                    if (--awaitedReplies[client % lanes] == 0) {
                        countOne();
                        finish(client % lanes);
                    }
                }));
    }

    @Override
    void send(int lane, long number) {
        int index = lane + lanes * (int) (number % (crowd.clients.size() / lanes));
        String room = '"' + crowd.otherRoom(index, random) + '"';
        awaitedReplies[lane] = 2;
        crowd.clients.get(index).call("join", room);
        crowd.clients.get(index).call("leave", room);
    }
}
