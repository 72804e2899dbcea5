package dev.patchbay.internal.config;

import dev.patchbay.User;

/** A user known by id alone. */
public record PlainUser(String id) implements User {}
