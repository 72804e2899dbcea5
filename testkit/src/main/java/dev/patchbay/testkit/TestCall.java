package dev.patchbay.testkit;

import dev.patchbay.Payload;
import dev.patchbay.Refusal;
import org.jspecify.annotations.Nullable;

/** A call that was sent. Values are compared as JSON. */
public interface TestCall {
    /** Expects the call to succeed, and gives its reply. That is JSON's null if the handler gives none. */
    Payload expectReply();

    /** Expects the call to succeed with this value. */
    void expectReply(@Nullable Object value);

    /** Expects the call to fail with this code, and gives the failure. */
    Refusal expectFailure(int code);

    /** Expects the next progress report to be this value. */
    TestCall expectProgress(@Nullable Object value);

    /** Cancels the call, which then fails with code 499. */
    TestCall cancel();
}
