package dev.patchbay.spring.internal;

import dev.patchbay.User;

/** Knows who the request on the current thread is from. */
interface RequestUsers {
    User current();
}
