import { randomInt } from "node:crypto";
import { parseArgs } from "node:util";
import { endure } from "./endurance.js";
import { KINDS } from "./hostile/kinds.js";
import { besiege } from "./hostile/siege.js";
import { scale } from "./scaling.js";

const USAGE = `./run soak [--connections 10000] [--minutes 10]
    Holds connections of every dialect, with churn and light traffic, on a heap of 256 MiB.
    Fails unless memory is flat. Under five minutes, the warm-up is too short to tell.
./run soak --scaling
    Fails unless CPU time and memory grow linearly with the size of messages and of the crowd.
./run soak --hostile [--minutes 5 | --seconds N] [--seed N] [--spring]
    Mixes bad clients of every dialect with 100 good ones, on a heap of 128 MiB. Fails if a good
    client, a newcomer or a health probe is harmed, memory runs out, or SIGTERM is not obeyed.
    --spring             Use the Spring Boot app, on Tomcat's port
    --heap MIB           Use another heap
    --scale N            Use N times as many bad clients
    --compress, --tls    Pass these to the app, and have the clients use them. TLS needs openssl
    --only, --without    Choose kinds of bad client, with commas between them:
${Object.keys(KINDS)
  .join(", ")
  .replace(/(.{1,88})(?: |$)/g, "        $1\n")}The first two need Linux.`;

const NUMBERS = ["connections", "minutes", "seconds", "seed", "heap", "scale"];
const SWITCHES = ["scaling", "hostile", "spring", "compress", "tls", "help"];

function readFlags() {
  const options = Object.fromEntries([
    ...[...NUMBERS, "only", "without"].map((name) => [name, { type: "string" }]),
    ...SWITCHES.map((name) => [name, { type: "boolean" }]),
  ]);
  const { values } = parseArgs({ options });
  for (const name of NUMBERS.filter((name) => name in values)) {
    values[name] = Number(values[name]);
    if (!Number.isInteger(values[name]) || values[name] < 1) {
      throw new Error(`--${name} must be a whole number, 1 or more`);
    }
  }
  return values;
}

function chooseKinds({ only, without }) {
  const [chosen, leftOut] = [only?.split(",") ?? Object.keys(KINDS), without?.split(",") ?? []];
  const unknown = [...chosen, ...leftOut].find((kind) => !Object.hasOwn(KINDS, kind));
  if (unknown !== undefined) {
    throw new Error(`There is no kind of bad client '${unknown}'. --help lists them`);
  }
  const kinds = chosen.filter((kind) => !leftOut.includes(kind));
  if (kinds.length === 0) {
    throw new Error("No kind of bad client is left");
  }
  return kinds;
}

try {
  const flags = readFlags();
  if (flags.help) {
    console.log(USAGE);
  } else if (flags.hostile) {
    await besiege({
      seed: randomInt(1, 1_000_000),
      seconds: (flags.minutes ?? 5) * 60,
      ...flags,
      app: flags.spring ? "spring-reference" : "reference",
      kinds: chooseKinds(flags),
      print: console.log,
    });
  } else {
    await (flags.scaling ? scale() : endure({ connections: 10_000, minutes: 10, ...flags }));
  }
} catch (failure) {
  console.error(failure.message);
  // At once, because clients that were on their way in would keep the process alive.
  process.exit(1);
}
