package dev.patchbay.internal.config.support;

/** The libraries that only some features need, and that an application adds itself. */
public enum OptionalLibrary {
    NIMBUS("com.nimbusds.jwt.JWT", "com.nimbusds:nimbus-jose-jwt"),
    PROMETHEUS(
            "io.micrometer.prometheusmetrics.PrometheusMeterRegistry", "io.micrometer:micrometer-registry-prometheus");

    private final String someClass;
    private final String artifact;

    OptionalLibrary(String someClass, String artifact) {
        this.someClass = someClass;
        this.artifact = artifact;
    }

    public void require() {
        try {
            Class.forName(someClass, false, OptionalLibrary.class.getClassLoader());
        } catch (ClassNotFoundException missing) {
            throw new IllegalStateException("this feature needs a library: add the dependency " + artifact, missing);
        }
    }
}
