package dev.patchbay.internal.admin;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Audience;
import dev.patchbay.Client;
import dev.patchbay.DisconnectReason;
import dev.patchbay.Namespace;
import dev.patchbay.internal.calls.Invocation;
import dev.patchbay.internal.config.AdminSettings;
import dev.patchbay.internal.hub.Connection;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.hub.Observer;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Ids;
import dev.patchbay.internal.wire.Json;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;

/** Tells the admins on every node what happens on this one. While none is logged in it does next to nothing. */
final class AdminFeed implements Observer {
    private static final String WATCHING = "admin:watching";
    private static final String SHOW = "admin:show:";
    private static final int STATS_MILLIS = 2_000;

    /** The UI keeps every client in the page, and would not survive many more from each node. */
    private static final int MAX_SHOWN = 2_000;

    /** The UI keeps the last thousand, so more between two reports would only cost. */
    private static final int MAX_EVENTS_PER_REPORT = 1_000;

    private final Hub hub;
    private final Loop loop;
    private final Namespace admins;
    private final String serverId = Ids.next().substring(0, 8);
    private final Map<String, Integer> clients = new ConcurrentHashMap<>();
    private final Map<List<String>, LongAdder> totals = new ConcurrentHashMap<>();
    private final AtomicInteger eventsSinceReport = new AtomicInteger();

    /** How many more reports are made unless some node says again that it has an admin. */
    private final AtomicInteger reportsLeft = new AtomicInteger();

    AdminFeed(Hub hub, Loop loop) {
        this.hub = hub;
        this.loop = loop;
        this.admins = requireNonNull(hub.find(AdminSettings.NAMESPACE));
    }

    void start() {
        hub.observe(this);
        hub.onSignal(this::onSignal);
        loop.execute(this::reportRegularly);
    }

    /** Empties the admin's list, and has every node add its own clients. */
    void show(Client admin) {
        // The UI opens on the main namespace only if it has heard of it by now. This update changes nothing else.
        admin.emit("socket_updated", Map.of("nsp", "/", "id", ""));
        admin.emit("all_sockets", List.of());
        hub.signal(SHOW + admin.id());
    }

    @Override
    public void connected(Member member) {
        clients.merge(member.namespace().name(), 1, Integer::sum);
        if (isWatched()) {
            add("rawConnection", "", 1);
            tell(member, admins, "socket_connected", AdminView.socket(hub, member), Instant.now());
        }
    }

    @Override
    public void disconnected(Member member, DisconnectReason reason) {
        clients.merge(member.namespace().name(), -1, (count, less) -> count == 1 ? null : count + less);
        if (isWatched() && reason != DisconnectReason.REPLACED) {
            String why = reason.name().toLowerCase(Locale.ROOT).replace('_', ' ');
            add("rawDisconnection", why, 1);
            tell(member, admins, "socket_disconnected", member.namespace().name(), member.id(), why, Instant.now());
        }
    }

    @Override
    public void roomChanged(Member member, String room, boolean joined) {
        if (isWatched()) {
            tell(
                    member,
                    admins,
                    joined ? "room_joined" : "room_left",
                    member.namespace().name(),
                    room,
                    member.id(),
                    Instant.now());
        }
    }

    @Override
    public void received(Member member, Invocation call) {
        if (isWatched()) {
            traffic(member, true, call.event(), call.arguments(), call.size());
        }
    }

    @Override
    public boolean wantsDeliveries() {
        return isWatched();
    }

    @Override
    public void delivered(Member member, Event event) {
        traffic(member, false, event.name(), event.arguments(), event.size());
    }

    private void traffic(Member member, boolean in, String event, List<Json> arguments, int size) {
        if (member.namespace().name().equals(AdminSettings.NAMESPACE)) {
            return;
        }
        add(in ? "packetsIn" : "packetsOut", "", 1);
        add(in ? "bytesIn" : "bytesOut", "", size);
        if (eventsSinceReport.incrementAndGet() <= MAX_EVENTS_PER_REPORT) {
            Json shown = AdminView.event(event, arguments);
            tell(
                    member,
                    admins.asVolatile(),
                    in ? "event_received" : "event_sent",
                    member.namespace().name(),
                    member.id(),
                    shown,
                    Instant.now());
        }
    }

    /** As a job of its own, because this may be the middle of a broadcast or of an admin's own admission. */
    private static void tell(Member about, Audience audience, String event, Object... arguments) {
        about.loop().execute(() -> audience.emit(event, arguments));
    }

    private void onSignal(String notice) {
        if (notice.equals(WATCHING) || notice.startsWith(SHOW)) {
            reportsLeft.set(3);
        }
        if (notice.startsWith(SHOW)) {
            Audience admin = admins.toClient(notice.substring(SHOW.length()));
            AtomicInteger shown = new AtomicInteger();
            hub.forEachMember(member -> {
                if (shown.incrementAndGet() <= MAX_SHOWN) {
                    admin.emit("socket_connected", AdminView.socket(hub, member), Instant.now());
                }
            });
            loop.execute(this::report);
        }
    }

    private void reportRegularly() {
        loop.after(STATS_MILLIS, this::reportRegularly);
        if (clients.containsKey(AdminSettings.NAMESPACE)) {
            hub.signal(WATCHING);
        }
        if (reportsLeft.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
            report();
        }
    }

    private void report() {
        long now = System.currentTimeMillis();
        eventsSinceReport.set(0);
        List<Map<String, Object>> events = totals.entrySet().stream()
                .map(total -> Map.<String, Object>of(
                        "timestamp",
                        now,
                        "type",
                        total.getKey().get(0),
                        "subType",
                        total.getKey().get(1),
                        "count",
                        total.getValue().sumThenReset()))
                .toList();
        List<Map<String, Object>> namespaces = clients.entrySet().stream()
                .limit(MAX_SHOWN)
                .map(count -> Map.<String, Object>of("name", count.getKey(), "socketsCount", count.getValue()))
                .toList();
        admins.emit(
                "server_stats",
                Map.of(
                        "serverId",
                        serverId,
                        "hostname",
                        Objects.requireNonNullElse(
                                System.getenv("HOSTNAME"), hub.settings().host()),
                        "pid",
                        ProcessHandle.current().pid(),
                        "uptime",
                        ManagementFactory.getRuntimeMXBean().getUptime() / 1000.0,
                        "clientsCount",
                        hub.connectionCounts().all(),
                        "pollingClientsCount",
                        hub.connectionCounts().of(Connection.POLLING).get(),
                        "namespaces",
                        namespaces,
                        "aggregatedEvents",
                        events));
    }

    private void add(String type, String subType, long count) {
        totals.computeIfAbsent(List.of(type, subType), key -> new LongAdder()).add(count);
    }

    private boolean isWatched() {
        return reportsLeft.get() > 0;
    }
}
