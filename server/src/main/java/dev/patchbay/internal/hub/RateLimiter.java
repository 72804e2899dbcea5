package dev.patchbay.internal.hub;

import dev.patchbay.Refusal;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.Rate;
import dev.patchbay.internal.model.Target;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One declared rate limit. Each client has an allowance of its own. A client that lives for one request would always
 * have a full one, so those share theirs by user, or by address if they have none.
 */
final class RateLimiter {
    private static final int MAX_SHARED = 100_000;

    private final Rate rate;
    private final String what;

    /** The least recently used is forgotten first. Guarded by this. */
    private final Map<String, Long> shared = new LinkedHashMap<>(16, 0.75f, true) {
        private static final long serialVersionUID = 1L;

        @Override
        protected boolean removeEldestEntry(Map.Entry<String, Long> eldest) {
            return size() > MAX_SHARED;
        }
    };

    private RateLimiter(Rate rate, String what) {
        this.rate = rate;
        this.what = what;
    }

    static @Nullable RateLimiter of(@Nullable Rate rate, String what) {
        return rate == null ? null : new RateLimiter(rate, what);
    }

    /** Counts a call, or throws a {@link Refusal}. Called on the member's loop. */
    void check(Member member) {
        if (!member.connection().isOneRequest()) {
            charge(member.calls().allowances(), this, member);
            return;
        }
        String user = member.user().id();
        synchronized (this) {
            charge(
                    shared,
                    user.isEmpty()
                            ? ConnectionCounts.addressOf(member.credentials().head())
                            : Target.userKey(user),
                    member);
        }
    }

    private <K> void charge(Map<K, Long> paidUntil, K key, Member member) {
        long before = paidUntil.getOrDefault(key, Long.MIN_VALUE);
        long after = rate.charge(before, member.loop().now());
        if (after == before) {
            member.hub().limits().count(Limit.RATE);
            throw new Refusal(
                    429,
                    "too many calls (the rateLimit of " + what + " is " + rate.calls() + " in "
                            + rate.period().toMillis() + " ms)");
        }
        paidUntil.put(key, after);
    }
}
