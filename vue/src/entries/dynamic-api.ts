import { reactive, shallowReactive, shallowRef, type Ref } from "vue";
import { useScope, type OnConnection } from "../composables/scope.js";
import type { Api } from "../core/api.js";
import type { Connection } from "../core/connection.js";
import { PatchbayError } from "../core/errors.js";
import { fieldsOf, isObject, snapshot, type Fields } from "../core/values.js";
import { hookOf, readPath } from "./entry.js";
import type { Emitter } from "./use-entries.js";

/** What one side says it offers, in nuxt-socket-io's words. */
export interface ApiDescription {
  label?: string;
  version?: number | string;
  /** Templates of each method's message and reply. */
  methods?: Record<string, { msg?: unknown; resp?: unknown }>;
  /** Each event's template, and the methods during which it comes. */
  evts?: Record<string, { methods?: string[]; data?: unknown }>;
}

export interface UseServerApiOptions<A extends Api> extends OnConnection<A> {
  /** The call that gives the description. Default: `getAPI`. */
  event?: string;
  /** Its argument. Default: `{}`. */
  data?: unknown;
}

export interface UseServerApiReturn {
  /** A function for each method. Without an argument it sends `ioData[method].msg`. */
  ioApi: Record<string, Emitter>;
  /** `msg`, `resp` and events under each method's name, and other events under their own. */
  ioData: Fields;
  /** Undefined until the server has described itself. */
  description: Readonly<Ref<ApiDescription | undefined>>;
  error: Readonly<Ref<PatchbayError | undefined>>;
}

/** Builds methods and data from what the server says it offers, and asks again at each connect. */
export function useServerApi<A extends Api>(
  options: UseServerApiOptions<A> = {},
): UseServerApiReturn {
  const connection = useScope(options.connection) as unknown as Connection;
  const ioApi = shallowReactive<Record<string, Emitter>>({});
  const ioData = reactive<Fields>({});
  const description = shallowRef<ApiDescription>();
  const error = shallowRef<PatchbayError>();
  let listeners: Connection | undefined;

  function addMethod(name: string, template: object): void {
    ioData[name] = snapshot(template);
    const data = ioData[name] as Fields;
    ioApi[name] = async (message) => {
      const reply = await connection.call(name, message ?? data.msg ?? {});
      data.resp = reply;
      return reply;
    };
  }

  function store(event: string, method: unknown, value: unknown): void {
    const isMethods = typeof method === "string" && Object.hasOwn(ioApi, method);
    (isMethods ? fieldsOf(ioData[method]) : ioData)[event] = value;
  }

  function build(api: ApiDescription): void {
    listeners?.dispose();
    listeners = connection.scope();
    for (const stale of [ioApi, ioData]) {
      Object.keys(stale).forEach((key) => Reflect.deleteProperty(stale, key));
    }
    for (const [name, template] of Object.entries(api.methods ?? {})) {
      addMethod(name, template);
    }
    for (const [event, { methods, data }] of Object.entries(api.evts ?? {})) {
      for (const method of methods?.length ? methods : [undefined]) {
        store(event, method, snapshot(data));
      }
      listeners.on(event, (message: unknown) => {
        const isWrapped = isObject(message) && "data" in message;
        store(event, fieldsOf(message).method, isWrapped ? message.data : message);
      });
      listeners.answer(event, () => ({ ack: "ok" }));
    }
    description.value = api;
  }

  async function load(): Promise<void> {
    const { event = "getAPI", data = {} } = options;
    try {
      const api = await connection.call(event, data);
      if (!isObject(api)) {
        throw new PatchbayError("invalid", `The reply to '${event}' is not a description.`);
      }
      if (api.version === undefined || api.version !== description.value?.version) {
        build(api);
      }
      error.value = undefined;
    } catch (failure) {
      error.value = failure as PatchbayError;
    }
  }

  connection.onState(({ status }) => status === "connected" && load());
  if (connection.state.status === "connected") {
    void load();
  }
  return { ioApi, ioData, description, error };
}

/**
 * Lets the server ask for this description and call its methods, which are the context's. Gives a
 * function `<event>Emit` for each event, which by default sends the context's property of that name.
 */
export function useClientApi<A extends Api>(
  context: object,
  description: ApiDescription,
  options: OnConnection<A> = {},
): Record<string, Emitter> {
  const connection = useScope(options.connection) as unknown as Connection;
  connection.answer("getAPI", () => description);
  for (const name of Object.keys(description.methods ?? {})) {
    const missing = () => ({ emitErr: "notImplemented", msg: `The client lacks '${name}'.` });
    connection.answer(name, (name in context && hookOf(context, name)) || missing);
  }
  const emitters = Object.entries(description.evts ?? {}).map(([event, { data }]) => {
    const method = `${event}Emit`;
    const emit: Emitter = (message) =>
      connection.call(event, { ...fieldsOf(message ?? readPath(context, event) ?? data), method });
    return [method, emit] as const;
  });
  return Object.fromEntries(emitters);
}
