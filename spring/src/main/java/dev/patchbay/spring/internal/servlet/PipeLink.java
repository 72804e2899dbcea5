package dev.patchbay.spring.internal.servlet;

import dev.patchbay.internal.limits.FairPace;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.limits.MemoryAccount;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.transport.Closure;
import dev.patchbay.internal.transport.Link;
import dev.patchbay.internal.transport.Outbox;
import dev.patchbay.internal.wire.ByteWriter;
import dev.patchbay.internal.wire.Footprint;
import dev.patchbay.internal.wire.Frame;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Feeds frames to a pipe, a batch at a time, so that the container never holds more than one batch for a slow reader.
 * All else stays in the outbox, where it is counted. Owned by its loop.
 */
class PipeLink implements Link {
    private static final int BATCH_BYTES = 32 * 1024;

    /** How long the other end has to read the last bytes. */
    private static final int CLOSE_MILLIS = 5_000;

    /** How long it has to read a whole response, beside what its length earns. */
    private static final int RESPONSE_MILLIS = 75_000;

    final Loop loop;

    /** Null before {@link #open} and after the end. */
    Link.@Nullable Listener listener;

    private final Pipe pipe;
    private final Timer deadline;

    /** The frame that the last batch ended in, and how much of it has gone. */
    private @Nullable Frame current;

    private int sent;

    /** A frame to send between messages. Only the latest waits. */
    private @Nullable Frame interjection;

    private boolean hasRoom;
    private boolean closing;
    private boolean finished;

    PipeLink(Loop loop, Pipe pipe) {
        this.loop = loop;
        this.pipe = pipe;
        this.deadline = loop.timer(pipe::abort);
    }

    final void open(Function<Link, Link.Listener> opened) {
        attach();
        listener = opened.apply(this);
    }

    /** Sends one frame as the whole output, in place of {@link #open}. */
    final void sendOnly(Frame content, LimitSettings limits) {
        attach();
        end(content, RESPONSE_MILLIS + FairPace.toDownload(content.payloadLength()));
        if (!finished) {
            Runnable evict = () -> {
                limits.count(Limit.MEMORY_BYTES);
                pipe.abort();
            };
            MemoryAccount account = MemoryAccount.open(limits.memory(), loop, evict);
            pipe.gone().thenRunAsync(account::close, loop);
            if (!account.resize(Footprint.ofArray(content.payloadLength()))) {
                evict.run();
            }
        }
    }

    /** No more will be read. */
    void endInput() {}

    /** What is written last, if anything. */
    @Nullable
    Frame farewell(Closure closure) {
        return null;
    }

    /** The form in which a frame is sent. It must be the same each time. */
    Frame onWire(Frame frame) {
        return frame;
    }

    @Override
    public final boolean isWritable() {
        return hasRoom && !closing;
    }

    @Override
    public final void write(Outbox outbox) {
        ByteWriter batch = new ByteWriter((int) Math.min(outbox.bytes(), BATCH_BYTES));
        while (batch.size() < BATCH_BYTES && outbox.peek() != null) {
            current = outbox.poll();
            fill(batch);
        }
        send(batch);
        writeRest();
    }

    /** A response has nothing to read. */
    @Override
    public void setReading(boolean reading) {}

    @Override
    public void close(Closure closure) {
        end(farewell(closure), CLOSE_MILLIS);
    }

    final boolean isClosing() {
        return closing;
    }

    final void interject(Frame frame) {
        interjection = frame;
        writeRest();
    }

    final void reportClosed() {
        endInput();
        Link.Listener last = listener;
        listener = null;
        if (last != null) {
            last.onClosed();
        }
    }

    private void attach() {
        pipe.whenDrained(() -> loop.execute(this::onDrained));
        pipe.gone().thenRun(() -> loop.execute(this::onGone));
        hasRoom = pipe.flush();
    }

    private void end(@Nullable Frame last, long patienceMillis) {
        if (!closing) {
            closing = true;
            endInput();
            interjection = last;
            deadline.setAt(loop.now() + patienceMillis);
            writeRest();
        }
    }

    private void onDrained() {
        boolean wasFull = !hasRoom;
        hasRoom = !finished && pipe.flush();
        if (wasFull && hasRoom && listener != null) {
            listener.onProgress();
        }
        writeRest();
        if (listener != null && isWritable()) {
            listener.onWritable();
        }
    }

    private void onGone() {
        hasRoom = false;
        closing = true;
        deadline.cancel();
        reportClosed();
    }

    /** Afterwards either the pipe is full or nothing is left. */
    private void writeRest() {
        while (hasRoom && (current != null || interjection != null)) {
            if (current == null) {
                current = interjection;
                interjection = null;
            }
            ByteWriter batch = new ByteWriter(0);
            fill(batch);
            send(batch);
        }
        if (hasRoom && closing) {
            hasRoom = false;
            finished = true;
            pipe.finish();
        }
    }

    private void fill(ByteWriter batch) {
        while (current != null && batch.size() < BATCH_BYTES) {
            Frame frame = onWire(current);
            int left = frame.end() - frame.start() - sent;
            int length = Math.min(left, BATCH_BYTES - batch.size());
            batch.put(frame.bytes(), frame.start() + sent, length);
            sent += length;
            if (length == left) {
                current = current.next();
                sent = 0;
            }
        }
    }

    private void send(ByteWriter batch) {
        pipe.write(batch.toByteArray());
        hasRoom = pipe.flush();
    }
}
