import { execFile } from "node:child_process";
import { after, before } from "node:test";
import { promisify } from "node:util";
import { RUN, Server } from "../../support/server.js";
import { RedisProcess } from "./redis.js";

/** For nodes that live for seconds, in which the optimising compiler costs more than it saves. */
export const QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

let built;

/** Starts the reference app. */
export async function startNode(flags, javaOptions) {
  // Apart from the start, so that nodes do not build side by side and Maven gets no `javaOptions`.
  built ??= promisify(execFile)(RUN, ["reference", "--help"]);
  await built;
  const node = new Server();
  await node.start("reference", flags, { JDK_JAVA_OPTIONS: javaOptions });
  return node;
}

/** A Redis and its nodes, each a process of its own. */
export class Cluster {
  redis;
  nodes = [];
  #flags;
  #javaOptions;

  constructor(flags, javaOptions = QUICK_START, redis = new RedisProcess()) {
    this.redis = redis;
    this.#flags = flags;
    this.#javaOptions = javaOptions;
  }

  async start(size) {
    await this.redis.start();
    await Promise.all(Array.from({ length: size }, (_, index) => this.startNode(index)));
  }

  /** The new node takes the place of the one that had this index. */
  async startNode(index) {
    const flags = ["--redis", this.redis.url, ...this.#flags];
    this.nodes[index] = await startNode(flags, this.#javaOptions);
  }

  async stop() {
    await Promise.all(this.nodes.map((node) => node.kill()));
    await this.redis.wipe();
  }
}

/** Runs two nodes for as long as the enclosing suite runs. */
export function useCluster(...flags) {
  const cluster = new Cluster(flags);
  before(() => cluster.start(2));
  after(() => cluster.stop());
  return cluster;
}
