import { shallowRef, type Ref } from "vue";
import type { Api, Listener } from "../core/api.js";
import type { SubscribeOptions } from "../core/connection.js";
import type { PatchbayError } from "../core/errors.js";
import type { ApiOf } from "../register.js";
import { follow, useScope, type Changing, type OnConnection } from "./scope.js";
import { useLatest, type UseEventReturn } from "./use-event.js";

export interface UseTopicOptions<A extends Api> extends OnConnection<A>, SubscribeOptions {}

export interface UseTopicReturn<A extends Api, Topic> extends UseEventReturn<A, Topic> {
  /** Why the server refused the subscription. */
  error: Readonly<Ref<PatchbayError | undefined>>;
}

/** Stays in a topic, and listens to the event of the same name. */
export function useTopic<Topic extends A["topics"], A extends Api = ApiOf>(
  topic: Changing<Topic>,
  listener?: Listener<NoInfer<A>, NoInfer<Topic>>,
  options: UseTopicOptions<A> = {},
): UseTopicReturn<A, Topic> {
  const connection = useScope(options.connection);
  const { data, record } = useLatest<A, Topic>(listener);
  const error = shallowRef<PatchbayError>();
  const stop = follow(topic, (name) => {
    data.value = undefined;
    error.value = undefined;
    const subscription = connection.subscribe(name, record, {
      onSync() {
        error.value = undefined;
        options.onSync?.();
      },
      onError(refused) {
        error.value = refused;
        options.onError?.(refused);
      },
    });
    return subscription.close;
  });
  return { data, error, stop };
}
