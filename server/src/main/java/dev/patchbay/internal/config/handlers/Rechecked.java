package dev.patchbay.internal.config.handlers;

import dev.patchbay.Client;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Topic;

/** A topic's rule that must agree again before a session with that topic is resumed. */
public record Rechecked(NamespaceConfig.TopicRule rule) implements NamespaceConfig.TopicRule {
    /** The rule of a topic that has none. */
    public static final NamespaceConfig.TopicRule ANYONE = (client, topic) -> true;

    @Override
    public boolean allows(Client client, Topic topic) throws Exception {
        return rule.allows(client, topic);
    }
}
