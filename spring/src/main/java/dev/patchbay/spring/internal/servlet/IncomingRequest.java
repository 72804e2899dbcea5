package dev.patchbay.spring.internal.servlet;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.limits.MemoryAccount;
import dev.patchbay.internal.limits.MemoryBudget;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.loop.Timer;
import dev.patchbay.internal.transport.RequestBody;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.wire.Footprint;
import jakarta.servlet.AsyncContext;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One HTTP request from its head to its end: waits for its body, within the node's memory and at a fair pace, and hands
 * it to the endpoint. Its state belongs to its loop.
 */
final class IncomingRequest implements BodyReader.Listener {
    private final ServletTransport transport;
    private final LimitSettings limits;
    private final Loop loop;
    private final RequestHead head;
    private final AsyncResponse response;
    private final BodyReader reader;

    private @Nullable MemoryAccount account;
    private @Nullable RequestBuffers buffers;
    private @Nullable Timer deadline;

    /** Whether the request has been served or refused. */
    private boolean decided;

    private IncomingRequest(ServletTransport transport, Loop loop, RequestHead head, AsyncContext context)
            throws IOException {
        this.transport = transport;
        this.limits = transport.limits();
        this.loop = loop;
        this.head = head;
        this.response = new AsyncResponse(context);
        this.reader = new BodyReader(context.getRequest(), limits.get(Limit.MESSAGE_BYTES), this);
    }

    /** Called on the container's thread. */
    static void serve(ServletTransport transport, Loop loop, RequestHead head, AsyncContext context)
            throws IOException {
        IncomingRequest request = new IncomingRequest(transport, loop, head, context);
        transport.track(request.response);
        request.loop.execute(request::begin);
        request.reader.start(context.getRequest().getContentLengthLong());
    }

    @Override
    public void onPart(int bytes, long footprint) {
        transport.receiving(head);
        // The container's threads read on while a loop is busy, so they cannot leave this to the loop.
        boolean fits = footprint <= MemoryBudget.SMALL_BYTES || limits.memory().hasRoomFor(bytes);
        if (!fits) {
            reader.abandon();
        }
        limits.memory().hold(bytes);
        loop.execute(() -> {
            limits.memory().hold(-bytes);
            if (!decided && !(fits && count(footprint))) {
                refuse(Limit.MEMORY_BYTES);
            } else if (!decided && deadline != null) {
                deadline.setAt(RequestBody.extend(deadline.deadline(), bytes, loop.now(), limits));
            }
        });
    }

    @Override
    public void onBody(byte @Nullable [] body) {
        loop.execute(() -> {
            if (decided) {
                return;
            }
            if (count(body == null ? 0 : Footprint.ofArray(body.length))) {
                transport.serve(decide(body));
            } else {
                refuse(Limit.MEMORY_BYTES);
            }
        });
    }

    private void begin() {
        MemoryAccount opened = MemoryAccount.open(limits.memory(), loop, this::evict);
        Timer overdue = loop.after(limits.get(Limit.HANDSHAKE_MILLIS), () -> refuse(Limit.HANDSHAKE_MILLIS));
        RequestBuffers ofBuffers = new RequestBuffers(limits, loop, this::evict);
        ofBuffers.beginWait();
        account = opened;
        buffers = ofBuffers;
        deadline = overdue;
        response.gone()
                .thenRunAsync(
                        () -> {
                            overdue.cancel();
                            opened.close();
                            ofBuffers.close();
                            reader.abandon();
                        },
                        loop);
    }

    private boolean count(long bodyBytes) {
        return requireNonNull(account).resize(head.footprint() + bodyBytes);
    }

    private void evict() {
        if (decided) {
            limits.count(Limit.MEMORY_BYTES);
            response.abort();
        } else {
            refuse(Limit.MEMORY_BYTES);
        }
    }

    private void refuse(Limit limit) {
        reader.abandon();
        count(0);
        decide(null).refuse(limits.exceeded(limit));
    }

    private ServletExchange decide(byte @Nullable [] body) {
        decided = true;
        requireNonNull(deadline).cancel();
        RequestBuffers ofBuffers = requireNonNull(buffers);
        ofBuffers.endWait();
        ServletExchange exchange = new ServletExchange(loop, limits, head, body);
        exchange.onResponse(ofBuffers::beginWait);
        exchange.answerThrough(response);
        return exchange;
    }
}
