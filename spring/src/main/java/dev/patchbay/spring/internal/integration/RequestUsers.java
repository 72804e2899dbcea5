package dev.patchbay.spring.internal.integration;

import dev.patchbay.User;

/** Knows who the request on the current thread is from. */
public interface RequestUsers {
    User current();
}
