package dev.patchbay.internal.calls;

import dev.patchbay.Audience;
import dev.patchbay.Client;
import dev.patchbay.internal.loop.Loop;
import dev.patchbay.internal.model.Failure;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A client, as its calls know it. Its methods are for its loop, unless they say otherwise. */
public interface Caller {
    /** Any thread. */
    Loop loop();

    /** Any thread. */
    Client client();

    /** The clients that a target chooses. The caller's next answer waits for what is done to them. Any thread. */
    Audience audience(Target target);

    /** Runs a job on the loop, after what this thread has already done to the client. Any thread. */
    void onLoop(int size, Runnable job);

    Workload workload();

    /** Takes note of a call that has come, or throws a {@code Refusal} if the server takes no more. */
    void received(Invocation invocation);

    /** Whether {@link #answered} is wanted, which costs each call two looks at the clock. */
    boolean isObserved();

    void answered(String handler, @Nullable Failure failure, long nanos);

    /** Tells the client, if it is still there, of a failure that belongs to no call. */
    void report(Failure failure);

    /** Takes a task's progress for the client's session, or returns false if it is for the connection that called. */
    boolean forwardProgress(Invocation task, Json value);

    /** The same for its end. */
    boolean forwardResult(Invocation task, List<Json> values, @Nullable Failure failure);

    /** The name under which it shares its rate allowances with others, or null if it has its own. */
    @Nullable
    String sharedAllowance();
}
