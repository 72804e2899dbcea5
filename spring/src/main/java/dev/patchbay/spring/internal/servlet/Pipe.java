package dev.patchbay.spring.internal.servlet;

import java.util.concurrent.CompletionStage;

/** The way out to one client: a response or an upgraded socket. Nothing here blocks, and a failure makes it gone. */
interface Pipe {
    /** Runs the action, on any thread, when a pipe that was full may have room again. */
    void whenDrained(Runnable action);

    /** Takes all the bytes. Allowed once after each {@link #flush} that returned true. */
    void write(byte[] bytes);

    /** Sends what it can, and returns whether there is room for more. */
    boolean flush();

    /** Ends the output in good order. Allowed after a {@link #flush} that returned true. */
    void finish();

    /** Cuts the connection. Any thread may. */
    void abort();

    /** Completes, on any thread, when the pipe has ended in any way. */
    CompletionStage<Void> gone();
}
