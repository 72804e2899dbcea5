package dev.patchbay.client.internal.link;

import dev.patchbay.client.ClientException;
import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** The connection, as a {@link Link} sees it. Only {@link #execute} and {@link #token} may be used off the loop. */
public interface Attempt extends Executor {
    /** Where the answer to one of the server's questions goes. */
    interface Question {
        void answer(Json value);

        void refuse(int code, String message);
    }

    Settings settings();

    Position position();

    /** Asks the provider, on a worker. */
    CompletableFuture<@Nullable String> token();

    /** The topics that the application wants. */
    Set<String> topics();

    /** Runs a job on the loop, unless this attempt is over by then. If the job throws, the attempt ends. */
    @Override
    void execute(Runnable job);

    /** The same after a delay. */
    Future<?> after(Duration delay, Runnable job);

    /** The client is in its namespace, or is in it anew. */
    void ready(@Nullable String clientId, boolean recovered);

    void unblocked();

    /** The sent message with this id, unless it has its outcome. */
    Optional<Message> awaiting(long id);

    void event(String name, List<Json> arguments, @Nullable Question question);

    void gap();

    /** A failure that belongs to no call. Before the link is ready it is a refusal that the close will repeat. */
    void error(ClientException failure);

    void ended(ClientException cause, boolean mayRetry);
}
