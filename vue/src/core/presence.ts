import { Signal } from "./signal.js";
import { fieldsOf } from "./values.js";

export interface PresentClient {
  id: string;
  /** The user's id, which is empty for an anonymous client. */
  user: string;
}

interface Room {
  clients: Map<string, PresentClient>;
  /** Until the list comes: who has joined, and (as undefined) who has left. */
  changes?: Map<string, PresentClient | undefined>;
}

/** Follows every room's presence, because the list comes only once and a watcher may come later. */
export class Presence {
  readonly changed = new Signal<[room: string]>();
  readonly #rooms = new Map<string, Room>();

  clients(room: string): PresentClient[] {
    return [...(this.#rooms.get(room)?.clients.values() ?? [])];
  }

  take(event: string, data: unknown): void {
    const { room: name, clients, client } = fieldsOf(data);
    if (typeof name !== "string") {
      return;
    }
    if (event === "presence:list" && Array.isArray(clients)) {
      const listed = new Map((clients as PresentClient[]).map((each) => [each.id, each]));
      this.#rooms.get(name)?.changes?.forEach((present, id) => {
        apply(listed, id, present);
      });
      this.#rooms.set(name, { clients: listed });
      this.changed.fire(name);
    } else if (client && (event === "presence:join" || event === "presence:leave")) {
      const { id } = client as PresentClient;
      const present = event === "presence:join" ? (client as PresentClient) : undefined;
      const room: Room = this.#rooms.get(name) ?? { clients: new Map(), changes: new Map() };
      this.#rooms.set(name, room);
      if (room.changes) {
        room.changes.set(id, present);
      } else {
        apply(room.clients, id, present);
        this.changed.fire(name);
      }
    }
  }

  /** New lists are on their way, and changes may overtake them. */
  expectLists(): void {
    for (const room of this.#rooms.values()) {
      room.changes ??= new Map();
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

function apply(clients: Map<string, PresentClient>, id: string, present?: PresentClient): void {
  if (present) {
    clients.set(id, present);
  } else {
    clients.delete(id);
  }
}
