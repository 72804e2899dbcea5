package dev.patchbay.internal.limits;

import dev.patchbay.internal.loop.Futures;
import dev.patchbay.internal.loop.Loop;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * All the memory that clients make one node hold. Thread-safe.
 *
 * <p>Connections as such may take five eighths of it. From seven eighths on, the accounts that hold most and longest are
 * evicted until six eighths are in use. That takes a few turns of the loops, so at the whole budget a large account is
 * refused any more on the spot. A small one never is.
 */
public final class MemoryBudget {
    /** Whoever holds no more than this is served even when the budget is spent. */
    public static final int SMALL_BYTES = 16 << 10;

    /** Below this an eviction frees too little to be worth a client. */
    private static final int LEAST_EVICTED_BYTES = 1024;

    /** A search that finds nothing to evict is not repeated sooner. */
    private static final int RETRY_MILLIS = 100;

    private record Holder(Loop loop, MemoryAccount account, long bytes, long rank, boolean evicted) {}

    private final LongSupplier limit;
    private final Map<Loop, Ledger> ledgers = new ConcurrentHashMap<>();
    private final AtomicLong used = new AtomicLong();
    private final AtomicLong ofConnections = new AtomicLong();
    private final AtomicBoolean relieving = new AtomicBoolean();
    private volatile int socketBytes;
    private volatile int requestBytes;

    MemoryBudget(LongSupplier limit) {
        this.limit = limit;
    }

    public long used() {
        return used.get();
    }

    /** Sets what the transport keeps for each open socket, beside what the hub does. */
    public void setSocketBytes(int bytes) {
        socketBytes = bytes;
    }

    public int socketBytes() {
        return socketBytes;
    }

    /** Sets what the transport keeps beside the socket while an HTTP request is open. */
    public void setRequestBytes(int bytes) {
        requestBytes = bytes;
    }

    public int requestBytes() {
        return requestBytes;
    }

    /** Counts bytes that belong to no one account, such as a frame that many wait for. Negative gives them back. */
    public void hold(long bytes) {
        if (used.addAndGet(bytes) > eighths(7) && bytes > 0) {
            relieve();
        }
    }

    /** Counts what a connection takes by being there. Negative gives it back. */
    public void holdForConnection(long bytes) {
        ofConnections.addAndGet(bytes);
        hold(bytes);
    }

    public boolean hasRoomForConnection() {
        return ofConnections.get() < eighths(5);
    }

    /**
     * Whether a request may be counted as a connection of this size. It cannot be evicted, so a large one must leave room for
     * newcomers, and a small one is served even when those are not.
     */
    public boolean hasRoomForRequest(long bytes) {
        return bytes <= SMALL_BYTES
                ? ofConnections.get() < eighths(6)
                : hasRoomFor(bytes) && bytes <= (eighths(6) - ofConnections.get()) / 2;
    }

    public boolean hasRoomFor(long bytes) {
        return used.get() + bytes <= limit.getAsLong();
    }

    Ledger ledgerOf(Loop loop) {
        return ledgers.computeIfAbsent(loop, any -> new Ledger(this, loop));
    }

    private long eighths(int count) {
        return limit.getAsLong() / 8 * count;
    }

    private void relieve() {
        if (relieving.get() || ledgers.isEmpty() || !relieving.compareAndSet(false, true)) {
            return;
        }
        List<CompletableFuture<List<Holder>>> found = ledgers.values().stream()
                .map(ledger -> CompletableFuture.supplyAsync(() -> holdersIn(ledger), ledger.loop))
                .toList();
        Futures.all(found).whenComplete((byLoop, thrown) -> {
            List<Holder> chosen = thrown == null ? choose(byLoop) : List.of();
            chosen.forEach(holder -> holder.loop.execute(() -> evict(holder)));
            if (chosen.isEmpty()) {
                Loop any = ledgers.keySet().iterator().next();
                any.execute(() -> any.after(RETRY_MILLIS, this::lookAgain));
            } else {
                afterEveryLoop().thenRun(this::lookAgain);
            }
        });
    }

    private void lookAgain() {
        relieving.set(false);
        if (used.get() > eighths(7)) {
            relieve();
        }
    }

    private CompletableFuture<?> afterEveryLoop() {
        return Futures.all(ledgers.keySet().stream()
                .map(loop -> CompletableFuture.runAsync(() -> {}, loop))
                .toList());
    }

    private List<Holder> choose(List<List<Holder>> byLoop) {
        List<Holder> holders = byLoop.stream().flatMap(List::stream).toList();
        // What an evicted account still holds, such as a running call, will come back without further victims.
        long coming = holders.stream()
                .filter(Holder::evicted)
                .mapToLong(Holder::bytes)
                .sum();
        long left = used.get() - coming;
        // Large holders come and go between the search and this choice. Small ones pay only for what they hold
        // themselves.
        long withSmall = ofConnections.get()
                + holders.stream()
                        .filter(holder -> !holder.evicted && holder.bytes <= SMALL_BYTES)
                        .mapToLong(Holder::bytes)
                        .sum();
        List<Holder> chosen = new ArrayList<>();
        Iterator<Holder> worstFirst = holders.stream()
                .filter(holder -> !holder.evicted)
                .sorted(Comparator.comparing((Holder holder) -> holder.bytes > SMALL_BYTES)
                        .thenComparingLong(Holder::rank)
                        .reversed())
                .iterator();
        while (worstFirst.hasNext()) {
            Holder next = worstFirst.next();
            boolean small = next.bytes <= SMALL_BYTES;
            if (small ? Math.min(left, withSmall) <= eighths(7) : left <= eighths(6)) {
                break;
            }
            chosen.add(next);
            left -= next.bytes;
            withSmall -= small ? next.bytes : 0;
        }
        return chosen;
    }

    private static List<Holder> holdersIn(Ledger ledger) {
        List<Holder> holders = new ArrayList<>();
        ledger.forEach(account -> {
            if (account.bytesAtStake() >= LEAST_EVICTED_BYTES) {
                holders.add(new Holder(ledger.loop, account, account.bytesAtStake(), account.rank(), account.evicted));
            }
        });
        return holders;
    }

    /** One that has given most of it back since the search is spared. */
    private static void evict(Holder holder) {
        MemoryAccount account = holder.account;
        if (account.isOpen() && account.bytesAtStake() > holder.bytes / 2) {
            account.evicted = true;
            account.evict();
        }
    }
}
