/**
 * What was published, to hold against what each client got. Messages are numbered in the order
 * they were sent.
 *
 * A publish that failed or got no answer is in doubt: it must reach all of its topic's clients or
 * none, and it may come later than messages that were sent after it.
 */
export class Ledger {
  confirmed = 0;
  #messages = [];

  get nextNumber() {
    return this.#messages.length;
  }

  /** The lowest number whose publish is still under way. */
  get firstOpen() {
    const open = this.#messages.findIndex((message) => message.outcome === "open");
    return open < 0 ? this.nextNumber : open;
  }

  begin(topic) {
    return this.#messages.push({ topic, outcome: "open", mustPrecede: Infinity }) - 1;
  }

  /** Every message that is sent from now on must arrive after this one. */
  confirm(number) {
    Object.assign(this.#messages[number], { outcome: "confirmed", mustPrecede: this.nextNumber });
    this.confirmed++;
  }

  doubt(number) {
    this.#messages[number].outcome = "in doubt";
  }

  /**
   * Judges clients, each `{kind, topics, received, gapsAt}`. Messages from `end` on may be on their
   * way. Of those that are lost, the unannounced ones have no gap at their place.
   */
  audit(clients, end) {
    const arrived = new Set();
    clients.forEach(({ received }) => received.forEach((number) => arrived.add(number)));
    const ended = [...this.#messages.keys()].slice(0, end);
    const inDoubt = ended.filter((number) => this.#messages[number].outcome === "in doubt");
    const due = ended.filter(
      (number) => this.#messages[number].outcome === "confirmed" || arrived.has(number),
    );

    const faults = { lost: 0, repeated: 0, reordered: 0, stray: 0 };
    let deliveries = 0;
    let unannounced = 0;
    const harmed = new Set();
    for (const { kind, topics, received, gapsAt = [] } of clients) {
      const distinct = new Set(received);
      const isOwn = (number) => topics.includes(this.#messages[number]?.topic);
      deliveries += received.length;
      const lost = due.filter((number) => isOwn(number) && !distinct.has(number));
      unannounced += this.#countUnannounced(lost, received, gapsAt);
      const found = {
        lost: lost.length,
        repeated: received.length - distinct.size,
        reordered: this.#countOvertaken([...distinct].filter(isOwn)),
        stray: received.filter((number) => !isOwn(number)).length,
      };
      for (const [fault, count] of Object.entries(found).filter(([, count]) => count > 0)) {
        faults[fault] += count;
        harmed.add(`${fault} on ${kind}`);
      }
    }
    faults.reordered += countDisagreements(clients);
    return {
      faults,
      harmed: [...harmed],
      deliveries,
      unannounced,
      published: due.length,
      inDoubt: inDoubt.length,
      inDoubtButDelivered: inDoubt.filter((number) => arrived.has(number)).length,
    };
  }

  /** A gap is at a message's place if none that follows it came before, and none of its topic that precedes it after. */
  #countUnannounced(lost, received, gapsAt) {
    const gaps = (lost.length > 0 ? gapsAt : []).map((place) => {
      const resumesAt = new Map();
      for (const { topic, mustPrecede } of received
        .slice(place)
        .map((number) => this.#messages[number])) {
        resumesAt.set(topic, Math.min(mustPrecede, resumesAt.get(topic) ?? Infinity));
      }
      const highest = received.slice(0, place).reduce((one, other) => Math.max(one, other), -1);
      return { highest, resumesAt };
    });
    return lost.filter((number) => {
      const { topic, mustPrecede } = this.#messages[number];
      const covers = (gap) =>
        gap.highest < mustPrecede && number < (gap.resumesAt.get(topic) ?? Infinity);
      return !gaps.some(covers);
    }).length;
  }

  #countOvertaken(numbers) {
    let highest = -1;
    let overtaken = 0;
    for (const number of numbers) {
      overtaken += highest >= this.#messages[number].mustPrecede ? 1 : 0;
      highest = Math.max(highest, number);
    }
    return overtaken;
  }
}

/** Publishes that overlap may take either order, but the same one for all who hear the same. */
function countDisagreements(clients) {
  const placesByTopics = new Map();
  let disagreements = 0;
  for (const { topics, received } of clients) {
    const order = [...new Set(received)];
    if (!placesByTopics.has(topics.join())) {
      placesByTopics.set(topics.join(), new Map(order.map((number, place) => [number, place])));
    }
    const agreed = placesByTopics.get(topics.join());
    const places = order.filter((number) => agreed.has(number)).map((number) => agreed.get(number));
    disagreements += places.filter((place, index) => place < places[index - 1]).length;
  }
  return disagreements;
}
