package dev.patchbay.internal.model;

import static java.util.Objects.requireNonNull;

import dev.patchbay.User;
import dev.patchbay.internal.wire.Json;
import dev.patchbay.internal.wire.JsonBuilder;
import java.time.Instant;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What is kept of a user outside the node that authenticated it. */
public record PlainUser(
        String id, Set<String> roles, @Nullable Instant expiresAt) implements User {
    public static User fromJson(Json stored) {
        Set<String> roles = requireNonNull(stored.field("roles")).elements().stream()
                .map(Json::string)
                .collect(Collectors.toUnmodifiableSet());
        String expiry = stored.stringField("expiresAt");
        return new PlainUser(
                requireNonNull(stored.stringField("id")), roles, expiry == null ? null : Instant.parse(expiry));
    }

    /** The stored form, which later versions must go on reading. */
    public static JsonBuilder toJson(User user) {
        Instant expiry = user.expiresAt();
        return Json.object()
                .put("id", user.id())
                .put("roles", Json.array(user.roles().stream().map(Json::of).toList()))
                .put("expiresAt", expiry == null ? null : expiry.toString());
    }
}
