package dev.patchbay.internal.broker;

import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Snapshot;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A way to reach the clients that a target chooses. Thread-safe, and never blocks. */
public interface Delivery {
    CompletionStage<Void> publish(Scope scope, Target target, Action action);

    CompletableFuture<Gathered<Snapshot>> list(Scope scope, Target target);

    CompletableFuture<Gathered<Answer>> ask(Scope scope, Target target, Event event, Duration timeout);

    /** What the nodes reported, and whether one did not. */
    record Gathered<T>(List<T> items, boolean partial) {
        public Gathered<T> and(Gathered<T> more) {
            return new Gathered<>(
                    Stream.concat(items.stream(), more.items.stream()).toList(), partial || more.partial);
        }
    }

    /** One client's answer, whose values are null if it gave none. */
    record Answer(String clientId, @Nullable List<Json> values) {}
}
