package dev.patchbay.internal.presence;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.wire.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The members of one room on all nodes, kept by their changes, and checked against a listing when in doubt. */
final class Roster {
    private final Map<String, RosterEntry> byId = new HashMap<>();
    private final Set<RosterEntry> inOrder =
            new TreeSet<>(Comparator.comparingLong(RosterEntry::arrival).thenComparing(RosterEntry::id));

    /** The members that have changed since a listing was asked for, of whom it may be out of date. Null if none was. */
    private @Nullable Set<String> newerThanListing;

    int size() {
        return byId.size();
    }

    @Nullable
    RosterEntry find(String id) {
        return byId.get(id);
    }

    Json toJson() {
        return Json.array(inOrder.stream().map(RosterEntry::json).toList());
    }

    /** Returns what this has really changed, or null if nothing. */
    @Nullable
    Change apply(Change change) {
        RosterEntry member = change.member();
        if (newerThanListing != null) {
            newerThanListing.add(member.id());
        }
        RosterEntry before = byId.remove(member.id());
        if (before != null) {
            inOrder.remove(before);
        }
        if (change.kind() == Change.Kind.LEAVE) {
            return before == null ? null : change;
        }
        byId.put(member.id(), member);
        inOrder.add(member);
        if (before == null) {
            return new Change(Change.Kind.JOIN, member);
        }
        return before.looksLike(member) ? null : new Change(Change.Kind.UPDATE, member);
    }

    boolean isAwaitingListing() {
        return newerThanListing != null;
    }

    void awaitListing() {
        newerThanListing = new HashSet<>();
    }

    /**
     * Takes the listing that was awaited, and returns what it has changed.
     *
     * @param partial whether a node did not report, so that nobody's absence means anything
     * @param isOwn whether a member is on this node, which knows better
     */
    List<Change> reconcile(List<RosterEntry> listed, boolean partial, Predicate<String> isOwn) {
        Set<String> newer = requireNonNull(newerThanListing);
        newerThanListing = null;
        List<Change> found = new ArrayList<>();
        listed.forEach(member -> found.add(new Change(Change.Kind.JOIN, member)));
        if (!partial) {
            Set<String> present = listed.stream().map(RosterEntry::id).collect(Collectors.toSet());
            inOrder.stream()
                    .filter(member -> !present.contains(member.id()))
                    .forEach(member -> found.add(new Change(Change.Kind.LEAVE, member)));
        }
        return found.stream()
                .filter(change -> !newer.contains(change.member().id())
                        && !isOwn.test(change.member().id()))
                .map(this::apply)
                .filter(Objects::nonNull)
                .toList();
    }
}
