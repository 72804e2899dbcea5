package dev.patchbay.internal.http;

import dev.patchbay.internal.limits.FairPace;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.limits.MemoryAccount;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Mailbox;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.loop.WorkerPool;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.Link;
import dev.patchbay.internal.transport.Outbox;
import dev.patchbay.internal.wire.Frame;
import java.io.IOException;
import java.io.InputStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends a large file one piece at a time, as fast as its reader takes it. Owned by the link's loop. */
final class FileSender implements Link.Listener {
    static final int PIECE_BYTES = 128 * 1024;

    private static final Logger LOG = LoggerFactory.getLogger(FileSender.class);
    private static final int STALL_MILLIS = 60_000;

    /** A piece, and what the link has copied of it. */
    private static final int HELD_BYTES = PIECE_BYTES + 64 * 1024;

    private final Loop loop;
    private final Link link;
    private final InputStream content;
    private final Mailbox reads;
    private final Outbox outbox;
    private final LimitSettings limits;
    private final Timer stall;
    private final MemoryAccount account;
    private long sent;
    private boolean reading;
    private boolean ended;

    FileSender(Loop loop, Link link, InputStream content, WorkerPool workers, LimitSettings limits) {
        this.limits = limits;
        this.loop = loop;
        this.link = link;
        this.content = content;
        this.reads = new Mailbox(workers);
        this.outbox = Outbox.paced(loop, link);
        this.stall = loop.timer(this::cut);
        this.account = MemoryAccount.open(limits.memory(), loop, this::evict);
    }

    FileSender start() {
        stall.setAt(loop.now() + STALL_MILLIS + FairPace.toDownload(sent));
        // Giving the last piece back is what shows the budget that this reader makes progress.
        account.resize(0);
        if (account.resize(HELD_BYTES)) {
            onWritable();
        } else {
            evict();
        }
        return this;
    }

    @Override
    public void onWritable() {
        outbox.flush();
        if (!reading && !ended && link.isWritable()) {
            reading = true;
            reads.add(this::readPiece);
        }
    }

    @Override
    public void onClosed() {
        ended = true;
        stall.cancel();
        account.close();
        reads.add(this::closeFile);
    }

    private void evict() {
        limits.count(Limit.MEMORY_BYTES);
        cut();
    }

    private void cut() {
        ended = true;
        link.close(Closure.LOST);
    }

    private void readPiece() {
        try {
            byte[] piece = content.readNBytes(PIECE_BYTES);
            loop.execute(() -> send(piece));
        } catch (IOException e) {
            // The body ends short of its length, which is how the client learns of it.
            LOG.error("A static file could not be read to its end", e);
            loop.execute(() -> send(new byte[0]));
        }
    }

    private void send(byte[] piece) {
        reading = false;
        if (ended) {
            return;
        }
        if (piece.length == 0) {
            ended = true;
            outbox.close(Closure.LOST);
        } else {
            sent += piece.length;
            outbox.send(Frame.of(Frame.Kind.RAW, piece));
            start();
        }
    }

    private void closeFile() {
        try {
            content.close();
        } catch (IOException e) {
            LOG.debug("A static file could not be closed", e);
        }
    }
}
