package dev.patchbay.internal.loop;

import java.util.Arrays;

/**
 * One loop's timers, in slots by deadline, so that setting and cancelling cost the same for any number of them. Netty's
 * wheel has a thread and a clock of its own, and allocates each time a timer is set.
 */
final class TimerWheel {
    static final int SLOT_MILLIS = 20;

    private static final int SLOTS = 2048;

    private final Timer[] heads = new Timer[SLOTS];
    private final Timer due;
    private long cursor;

    TimerWheel(long now) {
        Arrays.setAll(heads, slot -> head());
        due = head();
        cursor = Math.floorDiv(now, SLOT_MILLIS);
    }

    void add(Timer timer) {
        timer.linkBefore(headAt(Math.max(cursor, Math.floorDiv(timer.deadline, SLOT_MILLIS))));
    }

    void advance(long now) {
        long target = Math.floorDiv(now, SLOT_MILLIS);
        // The last slot is looked at again next time, because it may hold timers that are due later within it.
        for (long slot = Math.max(cursor, target - SLOTS + 1); slot <= target; slot++) {
            collectDue(headAt(slot), now);
        }
        cursor = target;
        while (due.next != due) {
            Timer timer = due.next;
            timer.cancel();
            Loop.runGuarded(timer.action);
        }
    }

    private void collectDue(Timer head, long now) {
        Timer timer = head.next;
        while (timer != head) {
            Timer next = timer.next;
            if (timer.deadline <= now) {
                timer.cancel();
                timer.linkBefore(due);
            }
            timer = next;
        }
    }

    private Timer headAt(long slot) {
        return heads[Math.floorMod(slot, SLOTS)];
    }

    private Timer head() {
        return new Timer(this, () -> {});
    }
}
