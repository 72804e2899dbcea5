import { setTimeout as sleep } from "node:timers/promises";
import { publish } from "../../clients/support/backend.js";
import { Ledger } from "./ledger.js";
import { Attendee, Visitors } from "./presence.js";
import { Random } from "./random.js";
import { FailingRelay } from "./failing-relay.js";
import { JsonRpcSubscriber, SocketIoSubscriber, SseSubscriber } from "./subscribers.js";

const RELAYS = 3;
const PUBLISHERS = 4;
const PUBLISH_PAUSE_MS = 20;
const POLL_MS = 50;

// Only a failing run waits this long. Coming back can take a heartbeat, on a busy machine.
const PATIENCE_MS = 90_000;

const SHARED_TOPIC = "feed:all";
const GROUP_TOPICS = ["feed:0", "feed:1", "feed:2", "feed:3"];

// Its length shares no factor with the numbers of relays and groups, so all combinations occur.
const MIX = [
  (relay, topics) => new SseSubscriber(relay, topics),
  (relay, topics) => new JsonRpcSubscriber(relay, topics),
  (relay, topics) => new SocketIoSubscriber(relay, topics, ["polling"]),
  (relay, topics) => new SocketIoSubscriber(relay, topics, ["polling", "websocket"]),
  ...Array(7).fill((relay, topics) => new SocketIoSubscriber(relay, topics, ["websocket"])),
];

/** Subscribers behind relays, and publishers that send numbered messages whatever happens. */
export class Traffic {
  ledger = new Ledger();
  relays = Array.from({ length: RELAYS }, () => new FailingRelay());
  clients = [];
  #nodes;
  #seed;
  #routes;
  #publishers = [];
  #attendees = [];
  #visitors;
  #stopped = false;

  /** `nodes` is read as it changes. */
  constructor(nodes, seed) {
    this.#nodes = nodes;
    this.#seed = seed;
    this.spread();
  }

  /** The first `attendeeCount` clients are also in a room with presence, which visitors pass through. */
  async start(clientCount, attendeeCount = 0) {
    await Promise.all(
      this.relays.map((relay) => relay.start(() => this.#nodes[this.#routes.get(relay)])),
    );
    this.clients = Array.from({ length: clientCount }, (_, index) => {
      const topics = [SHARED_TOPIC, GROUP_TOPICS[index % GROUP_TOPICS.length]];
      const relay = this.relays[index % RELAYS];
      return index < attendeeCount
        ? new Attendee(relay, topics)
        : MIX[index % MIX.length](relay, topics);
    });
    this.#attendees = this.clients.slice(0, attendeeCount);
    this.#visitors = new Visitors(this.#nodes, new Random(this.#seed, "visitors"));
    await this.untilEveryClient("subscribes", (client) => client.subscribed);
    this.#publishers = Array.from({ length: PUBLISHERS }, (_, index) =>
      this.#keepPublishing(new Random(this.#seed, `publisher ${index}`)),
    );
    await this.#untilCaughtUp();
    await this.untilPresenceIsRight();
  }

  async stop() {
    this.#stopped = true;
    this.#visitors?.stop();
    this.clients.forEach((client) => client.close());
    this.relays.forEach((relay) => relay.stop());
    await Promise.all(this.#publishers);
  }

  /** Shares new connections out among all nodes. */
  spread() {
    this.#routes = new Map(this.relays.map((relay, index) => [relay, index % this.#nodes.length]));
  }

  relaysTo(nodeIndex) {
    return this.relays.filter((relay) => this.#routes.get(relay) === nodeIndex);
  }

  /** New connections through this relay go to the next node, as a load balancer would send them. */
  moveOn(relay) {
    this.#routes.set(relay, (this.#routes.get(relay) + 1) % this.#nodes.length);
  }

  /** Resolves once this many more messages have been published. */
  async flow(count) {
    const goal = this.ledger.confirmed + count;
    while (this.ledger.confirmed < goal) {
      const { confirmed } = this.ledger;
      await until(
        () => this.ledger.confirmed > confirmed,
        () => "the next publish",
      );
    }
  }

  /** Judges every message whose publish has ended, once each client has got a later one. */
  async audit() {
    const end = this.ledger.firstOpen;
    await this.#untilCaughtUp();
    const { faults, ...figures } = this.ledger.audit(this.clients, end);
    const total = (name) => this.clients.reduce((sum, client) => sum + client[name], 0);
    return {
      faults: { ...faults, gaps: total("gaps") },
      figures: { ...figures, recoveries: total("recoveries") },
    };
  }

  /** Sends the visitors away until each attendee sees all attendees and nobody else. */
  async untilPresenceIsRight() {
    const attendees = this.#attendees;
    const mistaken = () => attendees.map((one) => one.mistakesAbout(attendees)).filter(Boolean);
    if (attendees.length > 0) {
      this.#visitors.stop();
      await until(
        () => mistaken().length === 0,
        () => `the presence of ${mistaken().length} clients: ${mistaken()[0]}`,
      );
      this.#visitors.start();
    }
  }

  untilEveryClient(does, holds) {
    return until(
      () => this.clients.every(holds),
      () => {
        const late = this.clients.filter((client) => !holds(client));
        const kinds = [...new Set(late.map((client) => client.kind))].join("; ");
        return `${late.length} clients, of which none ${does} (${kinds})`;
      },
    );
  }

  #untilCaughtUp() {
    const { nextNumber } = this.ledger;
    return this.untilEveryClient("gets a new message", (client) => client.highest >= nextNumber);
  }

  async #keepPublishing(random) {
    while (!this.#stopped) {
      const topic = random.pick([SHARED_TOPIC, random.pick(GROUP_TOPICS)]);
      const number = this.ledger.begin(topic);
      // Characters of several bytes, for a cut to fall inside.
      const text = "é€😀".repeat(random.below(30));
      await publish(random.pick(this.#nodes), topic, { number, text }).then(
        () => this.ledger.confirm(number),
        () => this.ledger.doubt(number),
      );
      await sleep(PUBLISH_PAUSE_MS);
    }
  }
}

async function until(holds, describeWait) {
  const deadline = Date.now() + PATIENCE_MS;
  while (!holds()) {
    if (Date.now() > deadline) {
      throw new Error(`Gave up on ${describeWait()}`);
    }
    await sleep(POLL_MS);
  }
}
