package dev.patchbay.testkit.internal;

import dev.patchbay.Payload;
import dev.patchbay.Refusal;
import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.testkit.TestCall;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** A call, as the hub answers it and as the test awaits it. */
final class LocalCall extends Invocation implements TestCall {
    private static final int MAX_UNREAD_REPORTS = 100_000;

    private record Answer(Json value, @Nullable Failure failure) {
        @Override
        public String toString() {
            return failure == null ? "the reply " + value : describe(failure);
        }
    }

    private final LocalServer server;
    private final LocalClient client;
    private final Member member;
    private final Map<String, Json> header;
    private final BlockingQueue<Answer> answers = new LinkedBlockingQueue<>(1);

    /** Ends with an empty item when the call does. */
    private final BlockingQueue<Optional<Json>> reports = new LinkedBlockingQueue<>();

    private @Nullable Answer answer;

    /** The id is 0 for an event that wants no reply. */
    LocalCall(LocalServer server, LocalClient client, Member member, String event, List<Json> arguments, int id) {
        super(event, arguments, arguments.stream().mapToInt(Json::size).sum());
        this.server = server;
        this.client = client;
        this.member = member;
        this.header = id == 0 ? Map.of() : Map.of("id", Json.of(id));
    }

    static String describe(Failure failure) {
        return "the failure " + failure.code() + " \"" + failure.message() + "\"";
    }

    @Override
    public Payload expectReply() {
        Answer got = await("a reply");
        if (got.failure != null) {
            throw mismatch("a reply", got);
        }
        return server.hub.values().payload(got.value);
    }

    @Override
    public void expectReply(@Nullable Object value) {
        Json expected = server.hub.values().json(value);
        Answer got = await("the reply " + expected);
        if (got.failure != null || !server.same(expected, got.value)) {
            throw mismatch("the reply " + expected, got);
        }
    }

    @Override
    public Refusal expectFailure(int code) {
        Answer got = await("the failure " + code);
        if (got.failure == null || got.failure.code() != code) {
            throw mismatch("the failure " + code, got);
        }
        return server.toRefusal(got.failure);
    }

    @Override
    public TestCall expectProgress(@Nullable Object value) {
        Json expected = server.hub.values().json(value);
        Optional<Json> report = LocalServer.next(reports);
        if (report == null || report.isEmpty() || !server.same(expected, report.get())) {
            Object got =
                    report == null ? "nothing" : report.isEmpty() ? await("its end") : "the progress " + report.get();
            throw mismatch("the progress " + expected, got);
        }
        return this;
    }

    @Override
    public TestCall cancel() {
        server.transport.run(() -> member.cancel(String.valueOf(cancelId())));
        return this;
    }

    @Override
    protected Map<String, Json> header() {
        return header;
    }

    @Override
    public boolean wantsReply() {
        return !header.isEmpty();
    }

    @Override
    public void progress(Json value) {
        if (reports.size() < MAX_UNREAD_REPORTS) {
            reports.add(Optional.of(value));
        }
    }

    @Override
    public void reply(List<Json> values) {
        end(new Answer(Json.single(values), null));
    }

    @Override
    public void fail(Failure failure) {
        if (!wantsReply()) {
            member.report(failure);
        }
        end(new Answer(Json.NULL, failure));
    }

    private void end(Answer given) {
        answers.add(given);
        reports.add(Optional.empty());
    }

    private Answer await(String expected) {
        Answer got = answer == null ? LocalServer.next(answers) : answer;
        if (got == null) {
            throw mismatch(expected, "no answer, and " + client.unread());
        }
        answer = got;
        return got;
    }

    private AssertionError mismatch(String expected, Object got) {
        return new AssertionError("expected " + expected + " for '" + event() + "', but got " + got);
    }
}
