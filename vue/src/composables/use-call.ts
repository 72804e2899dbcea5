import { shallowRef, type Ref } from "vue";
import type { Api, Arguments, CallName, Progress, Result } from "../core/api.js";
import type { PatchbayError } from "../core/errors.js";
import type { CallOptions } from "../core/options.js";
import { ignore } from "../core/values.js";
import type { ApiOf } from "../register.js";
import { useScope, type OnConnection } from "./scope.js";

export interface UseCallOptions<A extends Api, Name extends CallName<A>>
  extends OnConnection<A>, Omit<CallOptions<Progress<A, Name>>, "signal" | "key"> {}

/** The refs follow the latest call. Earlier ones go on, and settle only their own promises. */
export interface UseCallReturn<A extends Api, Name extends CallName<A>> {
  /** The last reply, which stays while the next is awaited. */
  data: Readonly<Ref<Result<A, Name> | undefined>>;
  error: Readonly<Ref<PatchbayError | undefined>>;
  progress: Readonly<Ref<Progress<A, Name> | undefined>>;
  pending: Readonly<Ref<boolean>>;
  /** The promise may be ignored, since a failure also lands in `error`. */
  execute: (...args: Arguments<A, Name>) => Promise<Result<A, Name>>;
  /** Cancels every call of this composable that is still pending. */
  cancel: () => void;
}

export function useCall<Name extends CallName<A>, A extends Api = ApiOf>(
  name: Name,
  options: UseCallOptions<A, NoInfer<Name>> = {},
): UseCallReturn<A, Name> {
  const connection = useScope(options.connection);
  const data = shallowRef<Result<A, Name>>();
  const error = shallowRef<PatchbayError>();
  const progress = shallowRef<Progress<A, Name>>();
  const pending = shallowRef(false);
  let canceller = new AbortController();
  let started = 0;

  function execute(...args: Arguments<A, Name>) {
    const turn = ++started;
    const show = <T>(target: Ref<T>, value: T) => {
      if (turn === started) {
        target.value = value;
      }
    };
    error.value = undefined;
    progress.value = undefined;
    pending.value = true;
    const onProgress = (value: Progress<A, Name>) => {
      show(progress, value);
      options.onProgress?.(value);
    };
    const reply = connection
      .callWith(name, { ...options, signal: canceller.signal, onProgress }, ...args)
      .then(
        (result) => {
          show(data, result);
          show(pending, false);
          return result;
        },
        (failure: unknown) => {
          show(error, failure as PatchbayError);
          show(pending, false);
          throw failure;
        },
      );
    reply.catch(ignore);
    return reply;
  }

  function cancel() {
    canceller.abort();
    canceller = new AbortController();
  }

  return { data, error, progress, pending, execute, cancel };
}
