package dev.patchbay.bench;

import java.util.List;

/** What to start for a measurement. The heap is the most that a JVM may take, as {@code -Xmx} has it. */
record Setup(Program program, List<String> flags, Layout layout, String heap) {
    enum Layout {
        ONE_NODE,
        ONE_NODE_WITH_TLS,
        TWO_NODES_ON_REDIS
    }

    static Setup of(Program program, String... flags) {
        return new Setup(program, List.of(flags), Layout.ONE_NODE, "1g");
    }

    Setup as(Layout other) {
        return new Setup(program, flags, other, heap);
    }

    Setup withHeap(String other) {
        return new Setup(program, flags, layout, other);
    }
}
