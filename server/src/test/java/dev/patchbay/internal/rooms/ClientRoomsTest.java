package dev.patchbay.internal.rooms;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ClientRoomsTest {
    private static final int LIMIT = 12;

    private final RoomIndex<Recipient> all = new RoomIndex<>();
    private final ClientRooms<Recipient> rooms = new ClientRooms<>();

    @Test
    void changesShowAtOnceAndAreMadeInOrder() {
        Random random = new Random(1);
        Set<String> asked = new HashSet<>();
        Set<String> made = new LinkedHashSet<>();
        Queue<Runnable> loop = new ArrayDeque<>();

        for (int step = 0; step < 2_000; step++) {
            String room = "room " + random.nextInt(2 * LIMIT);
            boolean joins = random.nextBoolean();
            assertThat(rooms.canJoin(room, LIMIT)).isEqualTo(asked.size() < LIMIT || asked.contains(room));
            rooms.expect(room, joins);
            change(asked, room, joins);
            loop.add(() -> {
                make(room, joins);
                change(made, room, joins);
            });
            while (!loop.isEmpty() && random.nextInt(3) > 0) {
                loop.remove().run();
            }

            assertThat(rooms.names()).isEqualTo(asked);
            assertThat(rooms.seated()).isEqualTo(List.copyOf(made));
        }
    }

    private void make(String room, boolean joins) {
        RoomIndex.Seat<Recipient> seat = rooms.find(room);
        if (joins && seat == null) {
            rooms.add(all.seat(null, room));
        } else if (!joins && seat != null) {
            rooms.remove(seat);
        }
        rooms.settle(room);
    }

    private static void change(Set<String> model, String room, boolean joins) {
        if (joins) {
            model.add(room);
        } else {
            model.remove(room);
        }
    }
}
