package dev.patchbay.internal.calls;

import dev.patchbay.internal.broker.Store;
import dev.patchbay.internal.errors.Failures;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.Workers;
import dev.patchbay.internal.model.Values;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What the calls of one declared namespace share.
 *
 * @param backlogged whether the loops or the broker are so far behind that an emit would have to wait
 * @param rateLimiter for all the namespace's calls, or null
 * @param recoveryWindow zero without recovery
 */
public record CallContext(
        LimitSettings limits,
        Values values,
        Failures failures,
        Workers workers,
        Store store,
        LoopWatchdog watchdog,
        BooleanSupplier backlogged,
        @Nullable RateLimiter rateLimiter,
        Duration recoveryWindow,
        AnonymousKeys anonymousKeys) {}
