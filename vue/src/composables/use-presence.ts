import { computed, shallowRef, type Ref } from "vue";
import type { Api } from "../core/api.js";
import type { PatchbayError } from "../core/errors.js";
import type { PresentClient } from "../core/presence.js";
import type { ApiOf } from "../register.js";
import { follow, useScope, type Changing, type OnConnection } from "./scope.js";
import { useTopic } from "./use-topic.js";

export interface UsePresenceOptions<A extends Api> extends OnConnection<A> {
  /** False for a room that the server puts the client in. Default: true. */
  subscribe?: boolean;
}

export interface UsePresenceReturn {
  /** In order of arrival. Empty while offline. */
  clients: Readonly<Ref<PresentClient[]>>;
  /** How many clients there are. It is all that a room with `presenceCount` tells. */
  count: Readonly<Ref<number>>;
  /** The users' ids, each once however many tabs it has. */
  users: Readonly<Ref<string[]>>;
  error: Readonly<Ref<PatchbayError | undefined>>;
}

/** Who is in a topic or room that has presence. */
export function usePresence<A extends Api = ApiOf>(
  room: Changing<string>,
  options: UsePresenceOptions<A> = {},
): UsePresenceReturn {
  const connection = useScope(options.connection);
  const clients = shallowRef<PresentClient[]>([]);
  const count = shallowRef(0);
  const topic = options.subscribe === false ? undefined : (room as Changing<A["topics"]>);
  const { error } = useTopic(topic, undefined, { connection });
  follow(room, (name) => {
    const stop = connection.onPresence(name, (present, size) => {
      clients.value = present;
      count.value = size;
    });
    return () => {
      stop();
      clients.value = [];
      count.value = 0;
    };
  });
  const users = computed(() => [...new Set(clients.value.map(({ user }) => user))].filter(Boolean));
  return { clients, count, users, error };
}
