package dev.patchbay.internal.limits;

import dev.patchbay.internal.loop.Loop;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One loop's accounts. It tells the budget of their sum in steps, so that a call costs no shared write. Loop-owned. */
final class Ledger {
    private static final int STEP_BYTES = 16 << 10;

    final MemoryBudget budget;
    final Loop loop;

    private @Nullable MemoryAccount newest;
    private long untold;

    Ledger(MemoryBudget budget, Loop loop) {
        this.budget = budget;
        this.loop = loop;
    }

    void add(MemoryAccount account) {
        account.previous = newest;
        if (newest != null) {
            newest.next = account;
        }
        newest = account;
    }

    void remove(MemoryAccount account) {
        if (account.previous != null) {
            account.previous.next = account.next;
        }
        if (account.next == null) {
            newest = account.previous;
        } else {
            account.next.previous = account.previous;
        }
        account.previous = null;
        account.next = null;
    }

    void change(long bytes) {
        untold += bytes;
        if (Math.abs(untold) > STEP_BYTES) {
            long told = untold;
            untold = 0;
            budget.hold(told);
        }
    }

    void forEach(Consumer<MemoryAccount> step) {
        for (MemoryAccount account = newest; account != null; account = account.previous) {
            step.accept(account);
        }
    }
}
