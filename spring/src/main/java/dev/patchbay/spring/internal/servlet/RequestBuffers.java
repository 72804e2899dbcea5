package dev.patchbay.spring.internal.servlet;

import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.limits.MemoryAccount;
import dev.patchbay.internal.loop.Loop;

/**
 * Counts Tomcat's buffers for one request while they wait for its client. At other times a connection or a route counts
 * them. Owned by the request's loop.
 */
final class RequestBuffers extends MemoryAccount {
    /** Every request has these buffers, so a prompt one is spared, unless the node is far beyond its budget. */
    private static final int PROMPT_MILLIS = 1_000;

    private final LimitSettings limits;
    private final Loop loop;
    private final Runnable evict;
    private long waitingSince;

    RequestBuffers(LimitSettings limits, Loop loop, Runnable evict) {
        super(limits.memory(), loop);
        this.limits = limits;
        this.loop = loop;
        this.evict = evict;
    }

    void beginWait() {
        waitingSince = loop.now();
        hold(ServletTransport.REQUEST_BYTES);
    }

    void endWait() {
        resize(0);
    }

    @Override
    protected long bytesAtStake() {
        boolean prompt = loop.now() - waitingSince < PROMPT_MILLIS;
        return prompt && limits.memory().used() < limits.memoryBytes() / 4 * 5 ? 0 : super.bytesAtStake();
    }

    @Override
    protected void evict() {
        evict.run();
    }
}
