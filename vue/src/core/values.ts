export type Fields = Record<string, unknown>;

export function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** For reading what a server sent, which may have any shape. */
export function fieldsOf(value: unknown): Fields {
  return isObject(value) ? value : {};
}

/** Where there is room for one value, several travel as an array. */
export function asOne(values: unknown[]): unknown {
  return values.length > 1 ? values : values[0];
}

/** Copies arrays and plain objects. Unlike `structuredClone`, it takes reactive ones. */
export function snapshot<T>(value: T): T {
  if (Array.isArray(value)) {
    return value.map(snapshot) as T;
  }
  if (isObject(value) && Object.getPrototypeOf(value) === Object.prototype) {
    const entries = Object.entries(value).map(([key, field]) => [key, snapshot(field)]);
    return Object.fromEntries(entries) as T;
  }
  return value;
}

export interface Deferred<T> {
  promise: Promise<T>;
  resolve: (value: T) => void;
  reject: (reason: unknown) => void;
}

/** A promise that nobody has to await: its failure is also reported in another way. */
export function deferred<T = void>(): Deferred<T> {
  const result = {} as Deferred<T>;
  result.promise = new Promise((resolve, reject) => {
    result.resolve = resolve;
    result.reject = reject;
  });
  result.promise.catch(ignore);
  return result;
}

export function ignore(): undefined {
  return undefined;
}
