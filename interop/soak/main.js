import { parseArgs } from "node:util";
import { endure } from "./endurance.js";
import { scale } from "./scaling.js";

const USAGE = `./run soak [--connections 10000] [--minutes 10]
    Holds connections of every dialect, with churn and light traffic, on a heap of 256 MiB.
    Fails unless memory is flat. Under five minutes, the warm-up is too short to tell.
./run soak --scaling
    Fails unless CPU time and memory grow linearly with the size of messages and of the crowd.
Both need Linux.`;

function readFlags() {
  const { values } = parseArgs({
    options: {
      connections: { type: "string", default: "10000" },
      minutes: { type: "string", default: "10" },
      scaling: { type: "boolean" },
      help: { type: "boolean" },
    },
  });
  for (const name of ["connections", "minutes"]) {
    values[name] = Number(values[name]);
    if (!Number.isInteger(values[name]) || values[name] < 1) {
      throw new Error(`--${name} must be a whole number, 1 or more`);
    }
  }
  return values;
}

try {
  const flags = readFlags();
  if (flags.help) {
    console.log(USAGE);
  } else {
    await (flags.scaling ? scale() : endure(flags));
  }
} catch (failure) {
  console.error(failure.message);
  // At once, because clients that were on their way in would keep the process alive.
  process.exit(1);
}
