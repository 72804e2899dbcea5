package dev.patchbay.internal.namespaces;

import static java.util.Objects.requireNonNull;

import dev.patchbay.Patchbay;
import dev.patchbay.internal.admission.Admission;
import dev.patchbay.internal.calls.AnonymousKeys;
import dev.patchbay.internal.calls.CallContext;
import dev.patchbay.internal.calls.LoopWatchdog;
import dev.patchbay.internal.calls.RateLimiter;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.config.RecoverySettings;
import dev.patchbay.internal.config.support.Lenient;
import dev.patchbay.internal.config.support.PatternTable;
import dev.patchbay.internal.errors.Failures;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the namespace of a name. Thread-safe. */
public final class Namespaces {
    private static final Logger LOG = LoggerFactory.getLogger(Namespaces.class);

    private final AppSettings app;
    private final Patchbay server;
    private final Publisher publisher;
    private final Map<NamespaceSettings, Definition> definitions = new HashMap<>();

    /** Those with a fixed name, which their clients share. */
    private final Map<String, LiveNamespace> fixed = new ConcurrentHashMap<>();

    public Namespaces(AppSettings app, Patchbay server, Publisher publisher, Failures failures, LoopWatchdog watchdog) {
        this.app = app;
        this.server = server;
        this.publisher = publisher;
        for (NamespaceSettings namespace : app.namespaces().all().values()) {
            RecoverySettings recovery = namespace.recovery();
            CallContext context = new CallContext(
                    app.limits(),
                    publisher.values,
                    failures,
                    publisher.workers,
                    publisher.broker.store(),
                    watchdog,
                    publisher::isBacklogged,
                    RateLimiter.of(namespace.rate(), namespace.name(), app.limits()),
                    recovery == null ? Duration.ZERO : recovery.window(),
                    new AnonymousKeys(namespace.isolatesAnonymousKeys()));
            definitions.put(namespace, new Definition(namespace, app, context));
            warnOfLooseRules(namespace);
        }
        app.namespaces().ties().forEach(tie -> LOG.warn("The namespaces {}. Declare what they share, too.", tie));
    }

    /** The namespace of that name, or null. It holds no state, so one made for a pattern needs no cleaning up. */
    public @Nullable LiveNamespace find(String name) {
        PatternTable.Found<NamespaceSettings> found = app.namespaces().find(name);
        if (found == null) {
            return null;
        }
        return found.match().pattern().isLiteral() ? fixed.computeIfAbsent(name, any -> bind(found)) : bind(found);
    }

    public boolean haveInlineHandler() {
        return definitions.values().stream().anyMatch(Definition::hasInlineHandler);
    }

    private static void warnOfLooseRules(NamespaceSettings namespace) {
        for (String tie : namespace.topics().ties()) {
            LOG.warn("In {}, the topics {}. Declare what they share, too.", namespace.name(), tie);
        }
        List<String> once = new Admission(namespace).topicsCheckedOnce();
        if (namespace.recovery() != null && namespace.authenticator() != null && !once.isEmpty()) {
            LOG.warn(
                    "In {}, a session that resumes with another token keeps the topics {} without their rules being asked. Wrap those in TopicRule.rechecked(...).",
                    namespace.name(),
                    once);
        }
        if (namespace.authenticator() instanceof Lenient authenticator && authenticator.warning() != null) {
            LOG.warn("In {}, {}", namespace.name(), authenticator.warning());
        }
    }

    private LiveNamespace bind(PatternTable.Found<NamespaceSettings> found) {
        return new LiveNamespace(server, publisher, requireNonNull(definitions.get(found.value())), found.match());
    }
}
