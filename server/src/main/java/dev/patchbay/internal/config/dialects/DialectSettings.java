package dev.patchbay.internal.config.dialects;

import dev.patchbay.DialectConfig;
import dev.patchbay.internal.config.support.NamePattern;
import dev.patchbay.internal.config.support.Seal;

/** Where a dialect is served, and whether. */
public class DialectSettings implements DialectConfig {
    private final Seal seal;
    private String path;
    private boolean enabled = true;

    public DialectSettings(Seal seal, String path) {
        this.seal = seal;
        this.path = path;
    }

    @Override
    public final void path(String path) {
        checkOpen();
        if (!NamePattern.path("a dialect's path", path).isLiteral()) {
            throw new IllegalArgumentException("a dialect's path cannot hold parameters: '" + path + "'");
        }
        this.path = path;
    }

    @Override
    public final void disable() {
        checkOpen();
        enabled = false;
    }

    public final String path() {
        return path;
    }

    public final boolean isEnabled() {
        return enabled;
    }

    final void checkOpen() {
        seal.checkOpen();
    }
}
