package dev.patchbay;

import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * A call that runs beside its client's later ones. It is cancelled when the caller asks for that or is gone for good,
 * and its thread is then interrupted.
 */
public interface Task extends Call {
    /**
     * Tells the caller how far the job is, if the caller asked to know.
     *
     * @throws java.util.concurrent.CancellationException if the task was cancelled, so that its loop ends
     */
    void progress(@Nullable Object value);

    /** Whether the result is no longer wanted. */
    boolean isCancelled();

    /** Runs an action on another thread when the task is cancelled, or at once if it has been. */
    void onCancel(Runnable action);

    /**
     * The bytes that the caller uploads. The caller is slowed to the pace at which they are read.
     *
     * @throws Refusal if the caller has opened no byte session, which only sock-rpc has
     */
    InputStream input();

    /**
     * The bytes that the caller downloads. Writing waits while the caller is behind.
     *
     * @throws Refusal if the caller has opened no byte session
     */
    OutputStream output();
}
