package dev.patchbay.reference;

import dev.patchbay.Audience;
import dev.patchbay.Call;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Payload;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Handlers that act on the clients whom the caller chooses, on whichever node they are. */
final class AudienceHandlers {
    /** Without {@code to}, everyone. */
    record Choice(@Nullable List<String> to, @Nullable List<String> except) {
        Audience among(Call call) {
            Audience chosen = to == null ? call.namespace() : call.namespace().to(to.toArray(String[]::new));
            return except == null ? chosen : chosen.except(except.toArray(String[]::new));
        }
    }

    record Question(Payload value, long timeoutMs) {}

    record Listed(String id, Set<String> rooms) {}

    record Listing(List<Listed> clients, boolean partial) {
        static Listing of(Audience.Roster roster) {
            List<Listed> clients = roster.clients().stream()
                    .map(client -> new Listed(client.id(), client.rooms()))
                    .toList();
            return new Listing(clients, roster.partial());
        }
    }

    record Poll(List<Payload> answers, int unanswered, boolean partial) {
        static Poll of(Audience.Answers gathered) {
            List<Payload> answers = gathered.byClient().values().stream()
                    .map(answer -> answer.get(0))
                    .toList();
            return new Poll(answers, gathered.unanswered().size(), gathered.partial());
        }
    }

    private AudienceHandlers() {}

    static void declare(NamespaceConfig helpers) {
        helpers.reply(
                "audience:emit",
                Choice.class,
                Payload.class,
                (call, choice, value) -> choice.among(call).emit("news", value));
        helpers.reply(
                "audience:join",
                Choice.class,
                String.class,
                (call, choice, room) -> choice.among(call).join(room));
        helpers.reply(
                "audience:leave",
                Choice.class,
                String.class,
                (call, choice, room) -> choice.among(call).leave(room));
        helpers.reply(
                "audience:disconnect",
                Choice.class,
                (call, choice) -> choice.among(call).disconnect());
        helpers.reply(
                "audience:list",
                Choice.class,
                (call, choice) -> choice.among(call).clients().thenApply(Listing::of));
        helpers.reply(
                "audience:ask",
                Choice.class,
                Question.class,
                (call, choice, question) -> choice.among(call)
                        .ask(Duration.ofMillis(question.timeoutMs()), "question", question.value())
                        .thenApply(Poll::of));
    }
}
