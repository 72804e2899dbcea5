package dev.patchbay.bench.load;

/**
 * Which event goes where in a storm. In each step every client is due one event: mostly its own room's, and now and then
 * one for all. The first step comes before the drop, and the last after the return.
 *
 * @param missed how many steps pass while the clients are away
 */
record Schedule(int rooms, int missed) {
    private static final int FOR_ALL_EVERY = 10;

    /** With as many steps as so many events are enough for. */
    static Schedule of(int rooms, int events) {
        int steps = 0;
        int left = events;
        while (left >= rooms) {
            steps++;
            left -= steps % FOR_ALL_EVERY == 0 ? 1 : rooms;
        }
        return new Schedule(rooms, steps);
    }

    int lastStep() {
        return missed + 1;
    }

    boolean isForAll(int step) {
        return step % FOR_ALL_EVERY == 0 || step == lastStep();
    }

    /** The sequence number of the event that this room's clients are due in this step. */
    long number(int step, int room) {
        return (long) step * rooms + (isForAll(step) ? 0 : room);
    }

    int stepOf(long number) {
        return (int) (number / rooms);
    }
}
