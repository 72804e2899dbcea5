package dev.patchbay.demo;

import dev.patchbay.Call;
import dev.patchbay.NamespaceConfig;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import tools.jackson.core.type.TypeReference;

/** A chat that remembers its last messages and shows who is online. */
final class Chat {
    record Message(int id, String author, String text, Instant at) {}

    private static final int REMEMBERED = 50;

    private final Deque<Message> history = new ArrayDeque<>();
    private int lastId;

    void declare(NamespaceConfig root) {
        root.topic("chat").event("chat", Message.class).presence("chat");
        root.reply("chat:history", call -> history()).returns(new TypeReference<List<Message>>() {});
        root.on("chat:say", String.class, this::say);
    }

    private synchronized List<Message> history() {
        return List.copyOf(history);
    }

    private synchronized void say(Call call, String text) {
        Message message =
                new Message(++lastId, call.client().user().id(), Text.require("message", text, 500), Instant.now());
        history.add(message);
        if (history.size() > REMEMBERED) {
            history.remove();
        }
        call.to("chat").emit("chat", message);
    }
}
