import { Signal } from "./signal.js";
import { fieldsOf } from "./values.js";

export interface PresentClient<Value = unknown> {
  id: string;
  /** The user's id, which is empty for an anonymous client. */
  user: string;
  /** What the server has set with `setPresence`. */
  value?: Value;
}

/** A client's id, and who it is now or (as undefined) that it has left. */
type Change = [id: string, present?: PresentClient];

interface Room {
  clients: Map<string, PresentClient>;
  /** Only in a room whose members are counted, and not listed. */
  count?: number;
  /** The changes that have come ahead of the list. */
  early?: Map<string, PresentClient | undefined>;
}

/** Follows every room's presence, because the list comes only once and a watcher may come later. */
export class Presence {
  readonly changed = new Signal<[room: string]>();
  readonly #rooms = new Map<string, Room>();

  clients(room: string): PresentClient[] {
    return [...(this.#rooms.get(room)?.clients.values() ?? [])];
  }

  count(name: string): number {
    const room = this.#rooms.get(name);
    return room?.count ?? room?.clients.size ?? 0;
  }

  take(event: string, data: unknown): void {
    const fields = fieldsOf(data);
    const name = fields.room;
    if (!event.startsWith("presence:") || typeof name !== "string") {
      return;
    }
    let room: Room = this.#rooms.get(name) ?? { clients: new Map(), early: new Map() };
    if (event === "presence:count") {
      room = { clients: new Map(), count: Number(fields.count) };
    } else if (event === "presence:list") {
      const changes = [...arrivals(fields.clients), ...(room.early ?? [])];
      room = { clients: new Map() };
      apply(room.clients, changes);
    } else if (room.early) {
      for (const [id, present] of changesIn(event, fields)) {
        room.early.set(id, present);
      }
    } else {
      apply(room.clients, changesIn(event, fields));
    }
    this.#rooms.set(name, room);
    if (!room.early) {
      this.changed.fire(name);
    }
  }

  /** New lists are on their way, and changes may overtake them. */
  expectLists(): void {
    for (const room of this.#rooms.values()) {
      room.early = new Map();
    }
  }

  forget(room: string): void {
    if (this.#rooms.delete(room)) {
      this.changed.fire(room);
    }
  }

  forgetAll(): void {
    for (const room of this.#rooms.keys()) {
      this.forget(room);
    }
  }
}

function changesIn(
  event: string,
  { client, joined, updated, left }: Record<string, unknown>,
): Change[] {
  if (client) {
    const present = client as PresentClient;
    return [event === "presence:leave" ? [present.id] : [present.id, present]];
  }
  const gone = Array.isArray(left) ? (left as string[]) : [];
  return [...arrivals(joined), ...arrivals(updated), ...gone.map((id): Change => [id])];
}

function arrivals(clients: unknown): Change[] {
  return Array.isArray(clients) ? (clients as PresentClient[]).map((each) => [each.id, each]) : [];
}

function apply(clients: Map<string, PresentClient>, changes: Change[]): void {
  for (const [id, present] of changes) {
    if (present) {
      clients.set(id, present);
    } else {
      clients.delete(id);
    }
  }
}
