package dev.patchbay.internal.limits;

import java.time.Duration;

/** So many calls in a period. They may all come at once, and the allowance then returns evenly. */
public record Rate(int calls, Duration period) {
    public Rate {
        if (calls < 1 || period.toMillis() < 1) {
            throw new IllegalArgumentException("a rate limit needs 1 call or more, in 1 ms or more");
        }
    }

    /**
     * Counts a call.
     *
     * @param paidUntil when the calls so far are paid off, in microseconds
     * @return the new such time, or the old one if the call is refused
     */
    public long charge(long paidUntil, long nowMillis) {
        long now = nowMillis * 1000;
        long period = this.period.toMillis() * 1000;
        long next = Math.max(paidUntil, now) + Math.max(1, period / calls);
        return next - now > period ? paidUntil : next;
    }
}
