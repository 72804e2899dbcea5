import { setTimeout as sleep } from "node:timers/promises";
import { inspect, isDeepStrictEqual } from "node:util";

// Only a failing test waits this long. It is below the 25 s heartbeat, so a stall that the next
// ping would clear still fails.
export const PATIENCE_MS = 15_000;

const RETRY_MS = 10;

/** Turns a hang into a failure. `describeWait` is asked late, so it can tell what did arrive. */
export function within(promise, describeWait, patienceMs = PATIENCE_MS) {
  let timer;
  const deadline = new Promise((resolve, reject) => {
    timer = setTimeout(() => reject(new Error(`Gave up on ${describeWait()}`)), patienceMs);
  });
  return Promise.race([promise, deadline]).finally(() => clearTimeout(timer));
}

/** For state that announces no change: reads it again and again until it equals `expected`. */
export async function assertEventually(read, expected, patienceMs = PATIENCE_MS) {
  const deadline = Date.now() + patienceMs;
  let actual = await read();
  while (!isDeepStrictEqual(actual, expected)) {
    if (Date.now() > deadline) {
      throw new Error(`Expected ${inspect(expected)}, but it stayed ${inspect(actual)}`);
    }
    await sleep(RETRY_MS);
    actual = await read();
  }
}
