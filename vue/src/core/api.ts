/** What one namespace offers. `./run types` writes these from the server's handlers. */
export interface Api {
  calls: object;
  events: object;
  topics: string;
}

/** A namespace without generated types: any name goes, and any payload. */
export interface UntypedApi {
  calls: Record<string, { args: unknown[]; result: unknown; progress: unknown }>;
  // With `unknown`, a listener could not declare what it expects.
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  events: Record<string, any[]>;
  topics: string;
}

export type CallName<A extends Api> = keyof A["calls"] & string;
export type EventName<A extends Api> = keyof A["events"] & string;

export type Arguments<A extends Api, Name extends CallName<A>> = A["calls"][Name] extends {
  args: infer Args extends unknown[];
}
  ? Args
  : never;

export type Result<A extends Api, Name extends CallName<A>> = A["calls"][Name] extends {
  result: infer Value;
}
  ? Value
  : never;

export type Progress<A extends Api, Name extends CallName<A>> = A["calls"][Name] extends {
  progress: infer Value;
}
  ? Value
  : never;

export type EventArguments<A extends Api, Name> = Name extends keyof A["events"]
  ? Extract<A["events"][Name], unknown[]>
  : unknown[];

export type Listener<A extends Api, Name> = (...args: EventArguments<A, Name>) => unknown;

/** Undoes what returned it. Calling it again does nothing. */
export type Stop = () => void;

/** The names under which frames arrive that are not named events. */
export const RawFrames = { TEXT: "$text", BINARY: "$binary", JSON: "$json" } as const;
