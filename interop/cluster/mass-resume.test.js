// The full size: RESUME_HEAP_MB=256 RESUME_CLIENTS=100 RESUME_EVENTS=200 node --test cluster/mass-resume.test.js
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { BYSTANDER, connect } from "../socketio/support/client.js";
import { Inbox } from "../support/inbox.js";
import { Cluster, QUICK_START, startNode } from "./support/nodes.js";

// The missed events fit the history, a seventh of the heap. A copy for each client would be three heaps.
const HEAP_MB = Number(process.env.RESUME_HEAP_MB ?? 96);
const CLIENTS = Number(process.env.RESUME_CLIENTS ?? 24);
const EVENTS = Number(process.env.RESUME_EVENTS ?? 120);

const PADDING = "x".repeat(100_000);
const FLAGS = ["--recovery", "300", "--event-loops", "2"];
const JAVA_OPTIONS = `${QUICK_START} -Xmx${HEAP_MB}m`;

describe("a crowd that resumes at once under a small heap", () => {
  it("gets all that it missed from a single server", async (t) => {
    const node = await startNode(FLAGS, JAVA_OPTIONS);
    t.after(() => node.kill());

    await assertMassResume(t, [node]);
  });

  it("gets all that it missed from Redis", async (t) => {
    const cluster = new Cluster(FLAGS, JAVA_OPTIONS);
    await cluster.start(2);
    t.after(() => cluster.stop());

    await assertMassResume(t, cluster.nodes);
  });
});

/** The crowd is on the first node, and the events come from the last. */
async function assertMassResume(t, nodes) {
  const publisher = await connect(t, nodes.at(-1), BYSTANDER);
  const publish = (number) => publisher.call("shout", "crowd", { number, padding: PADDING });
  const crowd = await Promise.all(Array.from({ length: CLIENTS }, () => join(t, nodes[0])));

  crowd.forEach((member) => member.drop());
  for (let number = 0; number < EVENTS; number++) {
    await publish(number);
  }
  crowd.forEach((member) => member.comeBack());
  try {
    await Promise.all(crowd.map((member) => member.client.admitted()));
    await publish(EVENTS);
    const newcomer = await connect(t, nodes[0], BYSTANDER);
    assert.equal(await newcomer.call("echo", "hello"), "hello");
    await Promise.all(crowd.map((member) => member.expectAll()));
  } finally {
    // If the heap ran out, that is the cause of whatever else failed.
    nodes.forEach((node) => assert.doesNotMatch(node.log, /OutOf(Direct)?MemoryError/));
  }
}

async function join(t, node) {
  const client = await connect(t, node, BYSTANDER);
  const { socket } = client;
  await client.call("join", "crowd");
  // Without the padding, which the whole crowd's would not fit in this process either.
  const heard = new Inbox("the missed events");
  socket.on("news", ({ number, padding }) => heard.put(padding === PADDING ? number : "garbled"));
  // The history holds every event, so no gap is excused.
  socket.on("connect", () => socket.recovered || heard.put("a gap"));
  return {
    client,
    drop: () => socket.io.engine.close(),
    comeBack() {
      // The server may take several connections to deliver it all.
      socket.io.reconnection(true).reconnectionDelay(50);
      socket.connect();
    },
    async expectAll() {
      for (let number = 0; number <= EVENTS; number++) {
        assert.equal(await heard.next(), number);
      }
    },
  };
}
