package dev.patchbay.internal.limits;

import dev.patchbay.internal.loop.Loop;
import org.jspecify.annotations.Nullable;

/** What one connection or request holds of the {@link MemoryBudget}. It must be closed. Owned by its loop. */
public abstract class MemoryAccount {
    /** Holding longer than this makes an account no likelier to go. */
    private static final int MAX_AGE_SECONDS = 3;

    /** The neighbours in the ledger's list. */
    @Nullable
    MemoryAccount previous;

    @Nullable
    MemoryAccount next;

    /** Whether it has been told to give up what it holds. */
    boolean evicted;

    private final Ledger ledger;
    private long held;

    /** When it last held nothing, or gave something back. */
    private long since;

    private boolean open = true;

    protected MemoryAccount(MemoryBudget budget, Loop loop) {
        ledger = budget.ledgerOf(loop);
        ledger.add(this);
    }

    /** An account whose owner gives up what it holds in a step. */
    public static MemoryAccount open(MemoryBudget budget, Loop loop, Runnable evict) {
        return new MemoryAccount(budget, loop) {
            @Override
            protected void evict() {
                evict.run();
            }
        };
    }

    /** Memory is short, and the owner must give up what it can. Called once, in a job of its own. */
    protected abstract void evict();

    /** Counts bytes that are held already, or, when negative, no longer. */
    public final void hold(long bytes) {
        if (!open) {
            return;
        }
        if (held == 0 || bytes < 0) {
            since = ledger.loop.lastTick();
        }
        held += bytes;
        ledger.change(bytes);
    }

    /** Whether it may hold so much more. An account that stays small always may. */
    public final boolean hasRoomFor(long bytes) {
        return bytes <= 0 || held + bytes <= MemoryBudget.SMALL_BYTES || ledger.budget.hasRoomFor(bytes);
    }

    /** Sets what is held, unless there is no room for that, and returns whether there was. */
    public final boolean resize(long bytes) {
        boolean fits = hasRoomFor(bytes - held);
        hold(fits ? bytes - held : 0);
        return fits;
    }

    public final void close() {
        if (open) {
            hold(-held);
            open = false;
            ledger.remove(this);
        }
    }

    /** What an eviction might free, for an owner whose bytes are counted elsewhere. */
    protected long bytesAtStake() {
        return held;
    }

    /** Notes progress that has freed none of the counted bytes. */
    protected final void progressed() {
        since = ledger.loop.lastTick();
    }

    final boolean isOpen() {
        return open;
    }

    /** The largest and slowest go first. */
    final long rank() {
        return bytesAtStake() * (1000 + Math.min(ledger.loop.lastTick() - since, 1000 * MAX_AGE_SECONDS));
    }
}
