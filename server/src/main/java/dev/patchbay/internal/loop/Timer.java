package dev.patchbay.internal.loop;

/** An action with a deadline. It can be set again and again without allocating. Owned by its loop. */
public final class Timer {
    final Runnable action;
    long deadline;

    /** The neighbours in a ring. A timer that is not set is a ring of one. */
    Timer previous = this;

    Timer next = this;

    private final TimerWheel wheel;

    Timer(TimerWheel wheel, Runnable action) {
        this.wheel = wheel;
        this.action = action;
    }

    /** Sets the deadline, in the time of the loop's clock, in place of any earlier one. */
    public void setAt(long deadline) {
        cancel();
        this.deadline = deadline;
        wheel.add(this);
    }

    /** The deadline that was last set. */
    public long deadline() {
        return deadline;
    }

    public void cancel() {
        previous.next = next;
        next.previous = previous;
        previous = this;
        next = this;
    }

    void linkBefore(Timer head) {
        previous = head.previous;
        next = head;
        previous.next = this;
        head.previous = this;
    }
}
