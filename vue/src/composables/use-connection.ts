import { computed, getCurrentInstance, onMounted, shallowRef, type Ref } from "vue";
import type { Api } from "../core/api.js";
import type { Connection } from "../core/connection.js";
import type { PatchbayError } from "../core/errors.js";
import { IDLE, type ConnectionState, type Status } from "../core/options.js";
import type { Target } from "../core/registry.js";
import type { ApiOf, NamespaceName } from "../register.js";
import { useScope } from "./scope.js";

export interface UseConnectionReturn<A extends Api> {
  /** What is added through it ends with the calling component or store. */
  connection: Connection<A>;
  state: Readonly<Ref<ConnectionState>>;
  status: Readonly<Ref<Status>>;
  error: Readonly<Ref<PatchbayError | undefined>>;
}

/** One of the app's connections, or one of your own, with its state as refs. */
export function useConnection<A extends Api>(connection: Connection<A>): UseConnectionReturn<A>;
export function useConnection(target?: Omit<Target, "namespace">): UseConnectionReturn<ApiOf>;
export function useConnection<Namespace extends NamespaceName>(
  target: Target<Namespace>,
): UseConnectionReturn<ApiOf<Namespace>>;
export function useConnection(source?: Connection<Api> | Target): UseConnectionReturn<Api> {
  const connection = useScope(source);
  const state = shallowRef(IDLE);
  const followState = () => {
    state.value = connection.state;
    connection.onState(() => (state.value = connection.state));
  };
  // A component that is being hydrated already has its element, and must render as the server did.
  const component = getCurrentInstance();
  if (component?.vnode.el && !component.isMounted) {
    onMounted(followState);
  } else {
    followState();
  }
  return {
    connection,
    state,
    status: computed(() => state.value.status),
    error: computed(() => state.value.error),
  };
}
