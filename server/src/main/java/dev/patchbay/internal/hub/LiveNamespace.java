package dev.patchbay.internal.hub;

import dev.patchbay.Namespace;
import dev.patchbay.Patchbay;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.internal.config.support.NamePattern;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Target;
import org.jspecify.annotations.Nullable;

/** A name bound to its declaration. Its clients are kept by the loops. */
public final class LiveNamespace extends Selection implements Namespace {
    private final Hub hub;
    private final Definition definition;
    private final NamePattern.Match match;
    private final Scope scope;

    LiveNamespace(Hub hub, Definition definition, NamePattern.Match match) {
        this.hub = hub;
        this.definition = definition;
        this.match = match;
        this.scope = new Scope(match.name(), definition.journal);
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
        return hub.server();
    }

    public NamespaceSettings settings() {
        return definition.settings;
    }

    @Override
    public String toString() {
        return name();
    }

    Action emission(String event, @Nullable Object @Nullable [] arguments, boolean droppable) {
        Action emit = new Action.Emit(hub.event(event, arguments, droppable));
        hub.observers().forEach(observer -> observer.emitted(this));
        return emit;
    }

    Scope scope() {
        return scope;
    }

    /** All clients, for a handler whose caller's answer then waits for what is done to them. */
    Selection onBehalfOf(Member caller) {
        return new Narrowed(this, Target.EVERYONE, false, false, caller);
    }

    Definition definition() {
        return definition;
    }

    @Override
    Hub hub() {
        return hub;
    }

    @Override
    LiveNamespace namespace() {
        return this;
    }

    @Override
    Target target() {
        return Target.EVERYONE;
    }

    @Override
    boolean isLocal() {
        return false;
    }

    @Override
    boolean isDroppable() {
        return false;
    }

    @Override
    @Nullable
    Member caller() {
        return null;
    }
}
