package dev.patchbay.spring;

import dev.patchbay.AppConfig;

/** A bean that declares what the {@code patchbay.*} settings and the controllers do not. It runs after the settings. */
@FunctionalInterface
public interface PatchbayCustomizer {
    /** Changes the server's settings, as inside {@link dev.patchbay.Patchbay#create}. */
    void customize(AppConfig app);
}
