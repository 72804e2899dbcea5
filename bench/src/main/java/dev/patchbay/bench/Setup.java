package dev.patchbay.bench;

import java.util.List;

/**
 * What to start for a measurement.
 *
 * @param cpus where all its processes run, as taskset lists them
 */
record Setup(Program program, List<String> flags, Layout layout, String cpus) {
    enum Layout {
        ONE_NODE,
        ONE_NODE_WITH_TLS,
        TWO_NODES_ON_REDIS
    }

    static Setup of(Program program, String... flags) {
        return new Setup(program, List.of(flags), Layout.ONE_NODE, "0");
    }

    Setup as(Layout other) {
        return new Setup(program, flags, other, cpus);
    }

    Setup onTwoCpus() {
        return new Setup(program, flags, layout, "0,1");
    }
}
