import { shallowRef, type Ref } from "vue";
import type { Api, EventArguments, EventName, Listener, Stop } from "../core/api.js";
import type { ApiOf } from "../register.js";
import { follow, useScope, type Changing, type OnConnection } from "./scope.js";

export interface UseEventReturn<A extends Api, Name> {
  /** The first argument of the latest event. Use a listener to see every one. */
  data: Readonly<Ref<EventArguments<A, Name>[0] | undefined>>;
  stop: Stop;
}

/** Listens to an event for as long as the calling component or store lives. */
export function useEvent<Name extends EventName<A>, A extends Api = ApiOf>(
  event: Changing<Name>,
  listener?: Listener<NoInfer<A>, NoInfer<Name>>,
  options: OnConnection<A> = {},
): UseEventReturn<A, Name> {
  const connection = useScope(options.connection);
  const { data, record } = useLatest<A, Name>(listener);
  const stop = follow(event, (name) => {
    data.value = undefined;
    return connection.on(name, record);
  });
  return { data, stop };
}

export function useLatest<A extends Api, Name>(listener: Listener<A, Name> | undefined) {
  const data = shallowRef<EventArguments<A, Name>[0]>();
  const record: Listener<A, Name> = (...args) => {
    data.value = args[0];
    listener?.(...args);
  };
  return { data, record };
}
