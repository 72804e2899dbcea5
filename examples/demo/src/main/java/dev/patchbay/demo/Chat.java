package dev.patchbay.demo;

import dev.patchbay.Call;
import dev.patchbay.ClientInfo;
import dev.patchbay.Namespace;
import dev.patchbay.NamespaceConfig;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** A chat that remembers its last messages and shows who is online. */
final class Chat {
    record Message(int id, String author, String text, Instant at) {}

    private static final int REMEMBERED = 50;

    private final Deque<Message> history = new ArrayDeque<>();
    private int lastId;

    void declare(NamespaceConfig root) {
        root.reply("chat:history", call -> history());
        root.on("chat:say", String.class, this::say);
        root.onConnect(client -> showWhoIsOnline(client.namespace()));
        root.onDisconnect((client, reason) -> showWhoIsOnline(client.namespace()));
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
        call.namespace().emit("chat:said", message);
    }

    private synchronized void showWhoIsOnline(Namespace namespace) {
        List<ClientInfo> clients = namespace.clients().join().clients();
        namespace.emit(
                "online",
                clients.stream().map(client -> client.user().id()).distinct().toList());
    }
}
