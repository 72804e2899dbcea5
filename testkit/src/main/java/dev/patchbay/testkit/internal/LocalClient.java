package dev.patchbay.testkit.internal;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Arguments;
import dev.patchbay.DisconnectReason;
import dev.patchbay.User;
import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.hub.Credentials;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.recovery.Resume;
import dev.patchbay.internal.transport.RequestHead;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.testkit.TestCall;
import dev.patchbay.testkit.TestClient;
import java.net.InetAddress;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A client over one link after another. For one test thread. */
final class LocalClient implements TestClient {
    private static final int MAX_SHOWN = 10;

    private final LocalServer server;
    private final String namespace;
    private final Json auth;
    private final @Nullable User user;
    private volatile @Nullable LocalLink link;
    private volatile @Nullable Member member;
    private String key = "";
    private long offset;
    private int calls;

    LocalClient(LocalServer server, String namespace, @Nullable String token, @Nullable User user) {
        this.server = server;
        this.namespace = namespace;
        this.auth = Json.object().put("token", token).build();
        this.user = user;
    }

    /** Connects, and returns the refusal if there is one. */
    @Nullable
    Failure join() {
        RequestHead head = new RequestHead("GET", "/", List.of(), InetAddress.getLoopbackAddress(), false)
                .withUser(user == null ? User.ANONYMOUS : user);
        server.transport.run(() -> {
            LocalLink opened = new LocalLink(server.hub, server.transport.loop, head, user != null);
            link = opened;
            member = opened.connection.join(
                    namespace, new Credentials(head, auth, new Resume(key, String.valueOf(offset), opened)), opened);
        });
        Optional<Failure> refusal = LocalServer.next(link().admission);
        if (refusal == null) {
            throw new AssertionError("the admission to " + namespace + " did not end");
        }
        server.settle();
        return refusal.orElse(null);
    }

    TestClient expectAdmission() {
        Failure refusal = join();
        if (refusal != null) {
            throw new AssertionError(
                    "expected to be let into " + namespace + ", but got " + LocalCall.describe(refusal));
        }
        key = Objects.requireNonNullElse(member().sessionKey(), "");
        return this;
    }

    @Override
    public String id() {
        return member().id();
    }

    @Override
    public TestCall call(String event, @Nullable Object... arguments) {
        return send(event, arguments, true, Member::call);
    }

    @Override
    public TestClient emit(String event, @Nullable Object... arguments) {
        send(event, arguments, false, Member::call);
        return this;
    }

    @Override
    public TestCall subscribe(String topic) {
        return send("subscribe", new Object[] {topic}, true, Member::subscribe);
    }

    @Override
    public TestCall unsubscribe(String topic) {
        return send("unsubscribe", new Object[] {topic}, true, Member::unsubscribe);
    }

    @Override
    public TestClient expectEvent(String event, @Nullable Object... arguments) {
        List<Json> expected = server.hub.values().arguments(arguments);
        take(
                "'" + event + "' " + expected,
                next -> next.event().equals(event) && server.same(Json.array(expected), Json.array(next.arguments())));
        return this;
    }

    @Override
    public Arguments takeEvent(String event) {
        return server.hub
                .values()
                .wrap(take("'" + event + "'", next -> next.event().equals(event))
                        .arguments());
    }

    @Override
    public Arguments answer(String event, @Nullable Object answer) {
        LocalLink.Arrival question =
                take("the question '" + event + "'", next -> next.event().equals(event) && next.questionId() >= 0);
        List<Json> values = server.hub.values().arguments(new Object[] {answer});
        server.transport.run(() -> member().answered(question.questionId(), values));
        return server.hub.values().wrap(question.arguments());
    }

    @Override
    public TestClient expectSilence() {
        server.settle();
        if (!link().arrivals.isEmpty()) {
            throw new AssertionError("expected silence, but got " + unread());
        }
        return this;
    }

    @Override
    public void expectDisconnect() {
        take("a disconnect", LocalLink.Arrival.END::equals);
    }

    @Override
    public TestClient drop() {
        return end(DisconnectReason.CONNECTION_LOST);
    }

    @Override
    public boolean resume() {
        expectAdmission();
        return member().isRecovered();
    }

    @Override
    public void leave() {
        end(DisconnectReason.CLIENT_LEFT);
    }

    /** The events that wait, for a failure's message. */
    String unread() {
        int count = link().arrivals.size();
        String shown =
                link().arrivals.stream().limit(MAX_SHOWN).map(String::valueOf).collect(Collectors.joining(", then "));
        return count == 0 ? "no event" : count > MAX_SHOWN ? shown + ", and " + (count - MAX_SHOWN) + " more" : shown;
    }

    private TestClient end(DisconnectReason reason) {
        server.transport.run(() -> link().connection.closed(reason));
        link().arrivals.clear();
        server.settle();
        return this;
    }

    private TestCall send(
            String event,
            @Nullable Object @Nullable [] arguments,
            boolean wantsReply,
            BiConsumer<Member, Invocation> how) {
        Member current = member();
        if (!current.isConnected()) {
            throw new AssertionError("cannot send '" + event + "': the client is not connected, and has " + unread());
        }
        LocalCall call = new LocalCall(
                server, this, current, event, server.hub.values().arguments(arguments), wantsReply ? ++calls : 0);
        server.transport.run(() -> how.accept(current, call));
        return call;
    }

    private LocalLink.Arrival take(String expected, Predicate<LocalLink.Arrival> wanted) {
        LocalLink.Arrival next = LocalServer.next(link().arrivals);
        if (next == null || !wanted.test(next)) {
            server.settle();
            throw new AssertionError(
                    "expected " + expected + ", but got " + (next == null ? "" : next + ", then ") + unread());
        }
        offset = Math.max(offset, next.offset());
        return next;
    }

    private LocalLink link() {
        return requireNonNull(link);
    }

    private Member member() {
        return requireNonNull(member);
    }
}
