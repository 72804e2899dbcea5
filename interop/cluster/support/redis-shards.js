import { assertEventually } from "../../support/wait.js";
import { findFreePort } from "./ports.js";
import { RedisProcess } from "./redis.js";

export const KEY_PREFIX = "{patchbay:0}:";

const SLOTS = 16_384;
const NO_DISK = ["--save", "", "--repl-diskless-sync-delay", "0"];

// Replicas move, and take over, only when they are told to.
const BY_HAND = ["--cluster-allow-replica-migration", "no", "--cluster-replica-no-failover", "yes"];

/** A Redis Cluster of two shards and a replica, which keeps nothing on disk unless it is told to. */
export class RedisShards {
  /** The master that has Patchbay's keys. */
  holder;
  #other;
  #replica;
  #slot;

  get url() {
    return `redis://${this.#all.map((redis) => `127.0.0.1:${redis.port}`).join(",")}`;
  }

  get #all() {
    return [this.holder, this.#other, this.#replica];
  }

  async start() {
    const started = [];
    for (const epoch of [1, 2, 3]) {
      const bus = await findFreePort();
      const redis = new RedisProcess([
        ...NO_DISK,
        ...BY_HAND,
        "--cluster-enabled",
        "yes",
        "--cluster-port",
        bus,
      ]);
      await redis.start();
      await redis.call("CLUSTER", "SET-CONFIG-EPOCH", epoch);
      for (const earlier of started) {
        await earlier.call("CLUSTER", "MEET", "127.0.0.1", redis.port, bus);
      }
      started.push(redis);
    }
    [this.holder, this.#other, this.#replica] = started;
    this.#slot = await this.holder.call("CLUSTER", "KEYSLOT", KEY_PREFIX);
    await this.holder.call("CLUSTER", "ADDSLOTSRANGE", 0, SLOTS - 2);
    await this.#other.call("CLUSTER", "ADDSLOTS", SLOTS - 1);
    await this.#untilAllAgree();
    await this.#replicate();
  }

  async wipe() {
    await Promise.all(this.#all.map((redis) => redis.wipe()));
  }

  keys(pattern) {
    return this.holder.call("KEYS", KEY_PREFIX + pattern);
  }

  /** Moves the slot to the other shard. The keys that match a pattern go first, and then a step runs. */
  async moveSlot(first, meanwhile) {
    const [from, to] = [this.holder, this.#other];
    const [source, target] = await Promise.all([from, to].map(idOf));
    const migrate = async (pattern) => {
      const keys = await this.keys(pattern);
      if (keys.length > 0) {
        await from.call("MIGRATE", "127.0.0.1", to.port, "", 0, 60_000, "KEYS", ...keys);
      }
    };
    await to.call("CLUSTER", "SETSLOT", this.#slot, "IMPORTING", source);
    await from.call("CLUSTER", "SETSLOT", this.#slot, "MIGRATING", target);
    await migrate(first);
    await meanwhile();
    await migrate("*");
    await to.call("CLUSTER", "SETSLOT", this.#slot, "NODE", target);
    await from.call("CLUSTER", "SETSLOT", this.#slot, "NODE", target);
    [this.holder, this.#other] = [to, from];
    await this.#untilAllAgree();
    await this.#replicate();
  }

  /** The replica gets nothing of what happens during a step, and then takes over. */
  async failOver(meanwhile) {
    const [master, replica] = [this.holder, this.#replica];
    await master.call("ACL", "SETUSER", "default", "-psync", "-sync");
    await master.call("CLIENT", "KILL", "TYPE", "replica");
    await meanwhile();
    await replica.call("CLUSTER", "FAILOVER", "TAKEOVER");
    [this.holder, this.#replica] = [replica, master];
    await this.#untilAllAgree();
    await master.call("ACL", "SETUSER", "default", "+psync", "+sync");
    await this.#untilReplicated();
  }

  /** Kills the holder, and starts it from its last snapshot. */
  async restart() {
    await this.holder.kill();
    await this.holder.start();
    await this.#untilAllAgree();
  }

  async #replicate() {
    await this.#replica.call("CLUSTER", "REPLICATE", await idOf(this.holder));
    await this.#untilReplicated();
  }

  #untilReplicated() {
    const linked = new RegExp(`master_port:${this.holder.port}\\s+master_link_status:up`);
    return assertEventually(
      async () => linked.test(await this.#replica.call("INFO", "replication")),
      true,
    );
  }

  #untilAllAgree() {
    const masterSeenBy = async (redis) => {
      const isUp = (await redis.call("CLUSTER", "INFO")).includes("cluster_state:ok");
      const ranges = await redis.call("CLUSTER", "SLOTS");
      return (
        isUp && ranges.find(([first, last]) => first <= this.#slot && this.#slot <= last)[2][1]
      );
    };
    return assertEventually(
      () => Promise.all(this.#all.map(masterSeenBy)),
      this.#all.map(() => this.holder.port),
    );
  }
}

function idOf(redis) {
  return redis.call("CLUSTER", "MYID");
}
