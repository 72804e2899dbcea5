package dev.patchbay.internal.namespaces;

import dev.patchbay.Audience;
import dev.patchbay.Namespace;
import dev.patchbay.Patchbay;
import dev.patchbay.internal.config.support.NamePattern;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Target;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/** A name bound to its declaration. Its clients are kept by the loops. Immutable. */
public final class LiveNamespace extends Selection implements Namespace {
    private final Patchbay server;
    private final Publisher publisher;
    private final Definition definition;
    private final NamePattern.Match match;

    LiveNamespace(Patchbay server, Publisher publisher, Definition definition, NamePattern.Match match) {
        this(server, publisher, definition, match, false);
    }

    private LiveNamespace(
            Patchbay server, Publisher publisher, Definition definition, NamePattern.Match match, boolean muted) {
        super(publisher, definition.settings, new Scope(match.name(), definition.journal), muted);
        this.publisher = publisher;
        this.server = server;
        this.definition = definition;
        this.match = match;
    }

    @Override
    public String name() {
        return match.name();
    }

    @Override
    public String param(String name) {
        return match.param(name);
    }

    @Override
    public Patchbay server() {
        return server;
    }

    public Definition definition() {
        return definition;
    }

    /** This namespace for a {@link Rehearsal}: its emits, joins, leaves and disconnects do nothing. */
    public Namespace muted() {
        return new LiveNamespace(server, publisher, definition, match, true);
    }

    /** An audience for a handler. {@code caller} learns of each action, so that its answer can wait for them. */
    public Audience onBehalfOf(Consumer<CompletionStage<Void>> caller, Target target) {
        return new Selection(this, target, false, false, caller);
    }

    @Override
    public String toString() {
        return name();
    }
}
