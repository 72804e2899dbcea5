package dev.patchbay.bench;

import java.util.List;

/** What to start for a measurement. */
record Setup(Program program, List<String> flags, Layout layout) {
    enum Layout {
        ONE_NODE,
        ONE_NODE_WITH_TLS,
        TWO_NODES_ON_REDIS
    }

    static Setup of(Program program, String... flags) {
        return new Setup(program, List.of(flags), Layout.ONE_NODE);
    }

    Setup as(Layout other) {
        return new Setup(program, flags, other);
    }
}
