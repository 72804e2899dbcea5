// A worker thread, so that making megabytes of bad input does not hold up the good clients.
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, workerData } from "node:worker_threads";
import { KINDS } from "./kinds.js";
import { Wave } from "./wave.js";

const WAVES_AT_ONCE = 3;
const LONGEST_WAVE_MS = 12_000;

const { target, kinds, seed, seconds, scale } = workerData;
const lanes = Math.min(WAVES_AT_ONCE, kinds.length);
// A short run has shorter waves, so that every kind gets its turn.
const waveMs = Math.min(LONGEST_WAVE_MS, (seconds * 1_000 * lanes) / kinds.length);

/** Numbers from 0 to 1, by a linear congruential generator. */
function seeded(state) {
  return () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
}

/** Every kind once in a random order, again and again. */
function* deal(random) {
  for (;;) {
    const deck = [...kinds];
    while (deck.length > 0) {
      const [kind] = deck.splice(Math.floor(random() * deck.length), 1);
      yield { kind, ms: waveMs * (0.5 + random()), random: seeded(random() * 2 ** 32) };
    }
  }
}

async function runWave({ kind, ms, random }) {
  const wave = new Wave(target);
  parentPort.postMessage({ began: kind });
  const sending = KINDS[kind]({
    wave,
    crowd: (count, act) => Promise.all(Array.from({ length: count * scale }, (_, n) => act(n))),
    pick: (choices) => choices[Math.floor(random() * choices.length)],
  });
  await sleep(ms);
  // On a busy machine a wave gets longer to send its load. One that is not read never finishes.
  await Promise.race([sending, sleep(waveMs)]);
  wave.end();
  parentPort.postMessage({ ended: kind, sockets: wave.connected });
}

// Until the thread is ended, so that the shutdown meets bad clients too.
const turns = deal(seeded(seed));
await Promise.all(
  Array.from({ length: lanes }, async () => {
    for (;;) {
      await runWave(turns.next().value);
    }
  }),
);
