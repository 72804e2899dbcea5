package dev.patchbay.bench.load;

/** Takes one message, which lies in an array that is used again afterwards. */
@FunctionalInterface
interface Inbox {
    void accept(byte[] bytes, int from, int to);
}
