package dev.patchbay.internal.dialect;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.transport.Outbox;
import dev.patchbay.internal.wire.Json;
import java.util.List;

/** A frame with no name, on its way to one of the {@link RawFrames} handlers. */
public final class RawCall extends Invocation {
    private final Member member;
    private final Outbox outbox;

    private RawCall(Member member, Outbox outbox, String event, Json value) {
        super(event, List.of(value), value.size());
        this.member = member;
        this.outbox = outbox;
    }

    /** Passes a frame to its handler, or returns false if there is none. */
    public static boolean offer(Member member, Outbox outbox, String event, Json value) {
        boolean handled = member.handles(event);
        if (handled) {
            member.call(new RawCall(member, outbox, event, value));
        }
        return handled;
    }

    @Override
    public boolean wantsReply() {
        return true;
    }

    @Override
    public void reply(List<Json> values) {
        if (!values.isEmpty()) {
            outbox.send(requireNonNull(Frames.raw(event(), values)));
        }
    }

    @Override
    public void fail(Failure failure) {
        member.report(failure);
    }
}
