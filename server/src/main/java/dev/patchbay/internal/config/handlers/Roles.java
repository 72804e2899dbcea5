package dev.patchbay.internal.config.handlers;

import dev.patchbay.Client;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Topic;
import dev.patchbay.User;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** Lets in a user who has any of some roles. As a topic's rule the hub can check it again without running any code. */
public record Roles(Set<String> anyOf) implements NamespaceConfig.TopicRule {
    public static Roles of(String... roles) {
        if (roles.length == 0) {
            throw new IllegalArgumentException("nobody has one of no roles: name at least one");
        }
        return new Roles(Set.copyOf(List.of(roles)));
    }

    public boolean heldBy(User user) {
        return !Collections.disjoint(anyOf, user.roles());
    }

    @Override
    public boolean allows(Client client, Topic topic) {
        return heldBy(client.user());
    }
}
