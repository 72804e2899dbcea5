// What can happen to Redis and its data. Each fault takes `{ redis, nodes, traffic, random }`.
import { setTimeout as sleep } from "node:timers/promises";
import { io } from "socket.io-client-v4";
import { KEY_PREFIX } from "../support/redis-shards.js";

const KINDS = [
  "meta",
  "nodes",
  "listeners",
  "node:*",
  "routes:*",
  "inbox:*",
  "journals",
  "log:*",
  "index:*",
  "session:*",
];

/** How many messages a loss of data takes with it. */
const LOST = 30;

/** Longer than a node may be silent. */
const FREEZE_MS = 14_000;

const IDLE_CLIENTS = 20;
const ROOMS_EACH = 1_000;

/** Runs Lua for each `key` of a kind, with a name for its `copy`. With `ofCopies`, for each that has one. */
function forEachKey(redis, kind, step, ofCopies = false) {
  const script = `
    for _, found in ipairs(redis.call('KEYS', ARGV[1] .. ARGV[2])) do
      local key = string.sub(found, #ARGV[1] + 1)
      local copy = 'copy' .. key
      ${step}
    end`;
  return redis.holder.call(
    "EVAL",
    script,
    1,
    KEY_PREFIX,
    ofCopies ? "copy" : "",
    KEY_PREFIX + kind,
  );
}

async function withSettings(redis, maxmemory, policy, step) {
  await redis.holder.call("CONFIG", "SET", "maxmemory", maxmemory, "maxmemory-policy", policy);
  await step();
  await redis.holder.call("CONFIG", "SET", "maxmemory", 0, "maxmemory-policy", "noeviction");
}

/** Clients that cannot resume, so that their rooms stay with the node. */
async function fillWithRooms(node) {
  const options = { transports: ["websocket"], forceNew: true };
  const sockets = Array.from({ length: IDLE_CLIENTS }, () => io(`${node.url}/helpers`, options));
  for (const socket of sockets) {
    await socket.emitWithAck("audience:list", { to: ["nobody"] });
    const join = (_, room) =>
      socket.emitWithAck("audience:join", { to: [socket.id] }, `${socket.id} ${room}`);
    await Promise.all(Array.from({ length: ROOMS_EACH }, join));
  }
  return () => sockets.forEach((socket) => socket.close());
}

/** After these, every client must have every message. */
export const HARMLESS = {
  async "the slot moves"({ redis, random }) {
    await redis.moveSlot(random.pick(KINDS), () => sleep(500));
  },

  async "Redis is full"({ redis, random }) {
    await withSettings(redis, "1mb", "noeviction", () => sleep(1_000 + random.below(3_000)));
  },

  async "a node with many rooms is frozen until it is evicted"({ nodes, traffic, random }) {
    const node = random.pick(nodes);
    const empty = await fillWithRooms(node);
    process.kill(node.pid, "SIGSTOP");
    await sleep(FREEZE_MS);
    process.kill(node.pid, "SIGCONT");
    await traffic.audit();
    empty();
  },
};

/** After these, a client may have a gap instead. */
export const HARMFUL = {
  async "one kind of key is deleted"({ redis, random }) {
    await forEachKey(redis, random.pick(KINDS), "redis.call('DEL', key)");
  },

  async "one kind of key has another type for a while"({ redis, random }) {
    const kind = random.pick(KINDS);
    await forEachKey(redis, kind, "redis.call('RENAME', key, copy) redis.call('RPUSH', key, 'x')");
    await sleep(1_500);
    await forEachKey(redis, kind, "redis.call('RENAME', copy, key)", true);
  },

  async "one kind of key is put back as it was"({ redis, traffic, random }) {
    const kind = random.pick(KINDS);
    await forEachKey(redis, kind, "redis.call('COPY', key, copy)");
    await traffic.flow(LOST);
    await forEachKey(redis, kind, "redis.call('RENAME', copy, key)", true);
  },

  async "a snapshot is loaded twice"({ redis, traffic }) {
    await redis.holder.call("SAVE");
    for (let time = 0; time < 2; time++) {
      await traffic.flow(LOST);
      await redis.restart();
    }
  },

  async "a replica that was behind takes over"({ redis, traffic }) {
    await redis.failOver(() => traffic.flow(LOST));
  },

  async "Redis evicts keys"({ redis, random }) {
    const others = Array.from({ length: 400 }, (_, index) => `${KEY_PREFIX}other:${index}`);
    await withSettings(redis, "8mb", random.pick(["allkeys-lru", "allkeys-random"]), async () => {
      for (const key of others) {
        // With the nodes' buffers above the limit, Redis has nothing left to evict and refuses.
        await redis.holder.call("SETRANGE", key, 30_000, "x").catch(() => {});
      }
    });
    await redis.holder.call("DEL", ...others);
  },

  async "the script fails halfway"({ redis, random }) {
    const command = random.pick(["xadd", "zadd", "hincrby", "xtrim", "unlink"]);
    await redis.holder.call("ACL", "SETUSER", "default", `-${command}`);
    await sleep(1_500);
    await redis.holder.call("ACL", "SETUSER", "default", `+${command}`);
  },
};
