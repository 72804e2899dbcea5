package dev.patchbay.internal.calls;

import dev.patchbay.Refusal;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.limits.Rate;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One declared rate limit. Each client has an allowance of its own. A client that lives for one request would always
 * have a full one, so those share theirs by user, or by address if they have none.
 */
public final class RateLimiter {
    private static final int MAX_SHARED = 100_000;

    private final Rate rate;
    private final String what;
    private final LimitSettings limits;

    /** The least recently used is forgotten first. Guarded by this. */
    private final Map<String, Long> shared = new LinkedHashMap<>(16, 0.75f, true) {
        private static final long serialVersionUID = 1L;

        @Override
        protected boolean removeEldestEntry(Map.Entry<String, Long> eldest) {
            return size() > MAX_SHARED;
        }
    };

    private RateLimiter(Rate rate, String what, LimitSettings limits) {
        this.limits = limits;
        this.rate = rate;
        this.what = what;
    }

    public static @Nullable RateLimiter of(@Nullable Rate rate, String what, LimitSettings limits) {
        return rate == null ? null : new RateLimiter(rate, what, limits);
    }

    /** Counts a call against one client's allowances, or throws a {@link Refusal}. */
    void charge(Map<RateLimiter, Long> allowances, long now) {
        charge(allowances, this, now);
    }

    /** The same against the allowance of a user or an address. */
    synchronized void chargeShared(String key, long now) {
        charge(shared, key, now);
    }

    private <K> void charge(Map<K, Long> paidUntil, K key, long now) {
        long before = paidUntil.getOrDefault(key, Long.MIN_VALUE);
        long after = rate.charge(before, now);
        if (after == before) {
            limits.count(Limit.RATE);
            throw new Refusal(
                    429,
                    "too many calls (the rateLimit of " + what + " is " + rate.calls() + " in "
                            + rate.period().toMillis() + " ms)");
        }
        paidUntil.put(key, after);
    }
}
