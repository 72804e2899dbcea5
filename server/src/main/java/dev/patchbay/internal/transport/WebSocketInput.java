package dev.patchbay.internal.transport;

import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.limits.MemoryAccount;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.wire.Footprint;
import dev.patchbay.internal.wire.WebSocketReader;
import dev.patchbay.internal.wire.WireException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Reads one WebSocket's messages, and counts an unfinished one against the node's memory. Owned by its loop. */
public final class WebSocketInput {
    /** Takes what was read. */
    public interface Listener extends WebSocketReader.Listener {
        /** A part of a message has come. */
        void onPart();

        /** Nothing more is read. */
        void onBroken(WireException fault);
    }

    private final Listener listener;
    private final Loop loop;
    private final LimitSettings limits;
    private final boolean deflate;
    private boolean ended;

    /** Null between messages, where most connections are, and after the end. */
    private @Nullable WebSocketReader reader;

    /** Null unless a message is unfinished. */
    private @Nullable MemoryAccount account;

    public WebSocketInput(Listener listener, Loop loop, LimitSettings limits, boolean deflate) {
        this.listener = listener;
        this.loop = loop;
        this.limits = limits;
        this.deflate = deflate;
    }

    public void read(ByteBuffer input) {
        if (ended) {
            return;
        }
        WebSocketReader current =
                reader == null ? new WebSocketReader(listener, limits.get(Limit.MESSAGE_BYTES), deflate) : reader;
        try {
            current.read(input);
        } catch (WireException fault) {
            breakOff(fault);
        }
        reader = ended || current.isBetweenMessages() ? null : current;
        int buffered = reader == null ? 0 : reader.bufferedBytes();
        if (buffered == 0) {
            release();
            return;
        }
        account = account == null ? MemoryAccount.open(limits.memory(), loop, this::evict) : account;
        if (account.resize(Footprint.ofArray(buffered))) {
            listener.onPart();
        } else {
            evict();
        }
    }

    /** Drops an unfinished message, and all further input. */
    public void close() {
        ended = true;
        reader = null;
        release();
    }

    private void release() {
        if (account != null) {
            account.close();
            account = null;
        }
    }

    private void evict() {
        breakOff(new WireException(WireException.Fault.NO_ROOM, "there is no room for this message"));
    }

    private void breakOff(WireException fault) {
        close();
        listener.onBroken(fault);
    }
}
