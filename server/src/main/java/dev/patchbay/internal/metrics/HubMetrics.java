package dev.patchbay.internal.metrics;

import static java.util.Objects.requireNonNull;

import dev.patchbay.DisconnectReason;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.hub.Hub;
import dev.patchbay.internal.hub.Member;
import dev.patchbay.internal.hub.Observer;
import dev.patchbay.internal.limits.Limit;
import dev.patchbay.internal.model.Failure;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps one registry's meters. Every tag is something that the application declared, never a client's text. */
public final class HubMetrics implements Observer, AutoCloseable {
    private record CallKey(String namespace, String handler, String outcome) {}

    private final MeterRegistry registry;
    private final Map<String, AtomicInteger> clients = new HashMap<>();
    private final Map<String, Counter> emits = new HashMap<>();
    private final Map<CallKey, Timer> calls = new ConcurrentHashMap<>();

    /** These read the hub. They go with it, so that a later server can put its own in the same registry. */
    private final List<Meter> bound = new ArrayList<>();

    public HubMetrics(Hub hub, MeterRegistry registry, List<String> dialects) {
        this.registry = registry;
        dialects.forEach(dialect -> gauge(
                "patchbay.connections",
                Tags.of("dialect", dialect),
                hub.connectionCounts().of(dialect)::get));
        for (String namespace : hub.settings().namespaces().all().keySet()) {
            AtomicInteger count = new AtomicInteger();
            clients.put(namespace, count);
            gauge("patchbay.clients", Tags.of("namespace", namespace), count::get);
            emits.put(namespace, registry.counter("patchbay.emits", "namespace", namespace));
        }
        for (Limit limit : Limit.values()) {
            bound.add(FunctionCounter.builder("patchbay.limit.exceeded", hub, it ->
                            (double) it.limits().timesExceeded(limit))
                    .tag("limit", limit.setting())
                    .register(registry));
        }
        bound.add(FunctionCounter.builder("patchbay.volatile.dropped", hub, it ->
                        (double) it.outboxes().dropped())
                .register(registry));
        gauge("patchbay.outbound.bytes", Tags.empty(), hub.outboxes()::bytes);
        gauge("patchbay.memory.bytes", Tags.empty(), hub.limits().memory()::used);
        gauge("patchbay.ready", Tags.empty(), () -> hub.isReady() ? 1 : 0);
        hub.observe(this);
    }

    @Override
    public void connected(Member member) {
        requireNonNull(clients.get(declared(member))).incrementAndGet();
    }

    @Override
    public void disconnected(Member member, DisconnectReason reason) {
        requireNonNull(clients.get(declared(member))).decrementAndGet();
        registry.counter(
                        "patchbay.disconnects",
                        "namespace",
                        declared(member),
                        "reason",
                        reason.name().toLowerCase(Locale.ROOT))
                .increment();
    }

    @Override
    public void answered(Member member, String handler, @Nullable Failure failure, long nanos) {
        calls.computeIfAbsent(
                        new CallKey(declared(member), handler, outcome(failure)),
                        key -> registry.timer(
                                "patchbay.calls",
                                "namespace",
                                key.namespace,
                                "handler",
                                key.handler,
                                "outcome",
                                key.outcome))
                .record(nanos, TimeUnit.NANOSECONDS);
    }

    @Override
    public void emitted(NamespaceSettings namespace) {
        requireNonNull(emits.get(namespace.name())).increment();
    }

    @Override
    public void resumed(Member member, boolean recovered) {
        registry.counter("patchbay.resumes", "namespace", declared(member), "outcome", recovered ? "recovered" : "gap")
                .increment();
    }

    @Override
    public void close() {
        bound.forEach(registry::remove);
    }

    private void gauge(String name, Tags tags, Supplier<Number> value) {
        bound.add(Gauge.builder(name, value).tags(tags).register(registry));
    }

    private static String declared(Member member) {
        return member.namespace().settings().name();
    }

    private static String outcome(@Nullable Failure failure) {
        if (failure == null) {
            return "ok";
        }
        return failure.kind() == Failure.Kind.CANCELLED ? "cancelled" : failure.code() >= 500 ? "error" : "refused";
    }
}
