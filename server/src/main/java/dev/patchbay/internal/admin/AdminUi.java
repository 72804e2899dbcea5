package dev.patchbay.internal.admin;

import dev.patchbay.Arguments;
import dev.patchbay.Audience;
import dev.patchbay.Call;
import dev.patchbay.Client;
import dev.patchbay.Handshake;
import dev.patchbay.Namespace;
import dev.patchbay.Payload;
import dev.patchbay.Refusal;
import dev.patchbay.User;
import dev.patchbay.internal.config.AdminSettings;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.limits.Rate;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Ids;
import dev.patchbay.internal.model.PlainUser;
import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Logs admins in, shows them who is there, and does what they ask. Thread-safe. */
public final class AdminUi implements AdminSettings.Backend {
    private static final String SESSION = "admin:session:";
    private static final String USER = "patchbay:admin";
    private static final Rate FAILED_LOGINS = new Rate(10, Duration.ofMinutes(1));
    private static final List<String> FEATURES = List.of(
            "EMIT", "JOIN", "LEAVE", "DISCONNECT", "MJOIN", "MLEAVE", "MDISCONNECT", "AGGREGATED_EVENTS", "ALL_EVENTS");

    private final Hub hub;
    private final AdminSettings settings;
    private final AdminFeed feed;
    private final Loop clock;

    /** Guarded by this. */
    private long failuresPaidUntil = Long.MIN_VALUE;

    private AdminUi(Hub hub, AdminSettings settings, Loop loop) {
        this.hub = hub;
        this.settings = settings;
        this.clock = loop;
        this.feed = new AdminFeed(hub, loop);
    }

    public static void attach(Hub hub, Loop loop) {
        AdminSettings settings = hub.settings().admin();
        if (settings != null) {
            AdminUi admin = new AdminUi(hub, settings, loop);
            settings.attach(admin);
            admin.feed.start();
        }
    }

    @Override
    public User authenticate(Handshake handshake) {
        Json auth = hub.values().json(handshake.auth());
        Instant since = hasLogin(auth) ? null : sessionStart(auth.stringField("sessionId"));
        if (since == null) {
            checkLogin(auth);
            since = Instant.now();
        }
        return new PlainUser(USER, Set.of(), since.plus(AdminSettings.SESSION_LIFETIME));
    }

    @Override
    public void greet(Client admin) {
        if (hasLogin(hub.values().json(admin.handshake().auth()))) {
            String session = Ids.next();
            hub.store()
                    .put(SESSION + session, Json.of(System.currentTimeMillis()), AdminSettings.SESSION_LIFETIME)
                    .join();
            admin.emit("session", session);
        }
        admin.emit("config", Map.of("supportedFeatures", FEATURES));
        feed.show(admin);
    }

    @Override
    public void command(Call call) {
        Arguments given = call.arguments();
        Namespace namespace = hub.find(given.get(0).as(String.class));
        if (namespace == null) {
            throw new Refusal(404, "there is no such namespace");
        }
        switch (call.event()) {
            case "emit" ->
                chosen(namespace, given.get(1))
                        .emit(
                                given.get(2).as(String.class),
                                IntStream.range(3, given.size())
                                        .mapToObj(given::get)
                                        .toArray());
            case "join" -> chosen(namespace, given.get(2)).join(given.get(1).as(String.class));
            case "leave" -> chosen(namespace, given.get(2)).leave(given.get(1).as(String.class));
            default -> chosen(namespace, given.get(2)).disconnect();
        }
    }

    /** When a session began, or null if it is unknown or over. */
    private @Nullable Instant sessionStart(@Nullable String session) {
        Json stored = session == null || !Ids.isWellFormed(session)
                ? null
                : hub.store().get(SESSION + session).join().orElse(null);
        if (stored == null) {
            return null;
        }
        // The first release stored no time, so any ban may be later.
        boolean dated = stored.is(Json.Kind.NUMBER);
        long since = dated ? Long.parseLong(stored.toString()) : 0;
        if (hub.bans().bannedSince(USER, since).join()) {
            return null;
        }
        return dated ? Instant.ofEpochMilli(since) : Instant.now();
    }

    /** A login is always checked, also beside a session's id. A form that was left empty is none. */
    private static boolean hasLogin(Json auth) {
        return Stream.of("username", "password")
                .map(auth::stringField)
                .anyMatch(text -> text != null && !text.isEmpty());
    }

    /** Only failures use up the allowance, but without any left no password is looked at. */
    private synchronized void checkLogin(Json auth) {
        long charged = FAILED_LOGINS.charge(failuresPaidUntil, clock.now());
        if (charged == failuresPaidUntil) {
            throw new Refusal(429, "too many failed logins: wait a minute");
        }
        if (!settings.admits(
                Objects.requireNonNullElse(auth.stringField("username"), ""),
                Objects.requireNonNullElse(auth.stringField("password"), ""))) {
            failuresPaidUntil = charged;
            // The UI asks for the password again on exactly these words.
            throw new Refusal(401, "invalid credentials");
        }
    }

    /** An empty filter means everyone. */
    private static Audience chosen(Namespace namespace, Payload filter) {
        String room = filter.isNull() ? "" : filter.as(String.class);
        return room.isEmpty() ? namespace : namespace.to(room);
    }
}
