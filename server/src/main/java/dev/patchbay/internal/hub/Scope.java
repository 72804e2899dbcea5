package dev.patchbay.internal.hub;

import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.config.RecoverySettings;
import org.jspecify.annotations.Nullable;

/**
 * A namespace, as a broker knows it.
 *
 * @param journal where its actions are numbered and kept, or null if it has no recovery
 */
public record Scope(String namespace, @Nullable Journal journal) {
    /**
     * One history. The namespaces of one pattern share it, so that its bound holds however many there are.
     *
     * @param name the declared name or pattern
     */
    public record Journal(String name, long keepMillis, long maxBytes) {
        static @Nullable Journal of(NamespaceSettings namespace, AppSettings app) {
            RecoverySettings recovery = namespace.recovery();
            if (recovery == null) {
                return null;
            }
            // A replay starts at a checkpoint from before the link failed, which a heartbeat may have been slow to
            // notice.
            long keep = recovery.sessionLifetime().toMillis() + app.heartbeatMillis() + app.heartbeatTimeoutMillis();
            return new Journal(namespace.name(), keep, recovery.historyBytes());
        }
    }
}
