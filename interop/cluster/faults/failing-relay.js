import { once } from "node:events";
import { connect, createServer } from "node:net";

/** Stands between clients and a node as the network does, and fails as it does. */
export class FailingRelay {
  url;
  #links = new Set();
  #server;
  #refusing = false;

  /** `destination()` gives the node for each new connection. */
  async start(destination) {
    this.#server = createServer({ noDelay: true }, (client) => {
      if (this.#refusing) {
        client.destroy();
        return;
      }
      const { hostname, port } = new URL(destination().url);
      const link = new Link(client, connect({ host: hostname, port, noDelay: true }));
      this.#links.add(link);
      link.server.once("close", () => this.#links.delete(link));
    });
    await once(this.#server.listen({ host: "127.0.0.1", port: 0, backlog: 4096 }), "listening");
    this.url = `http://127.0.0.1:${this.#server.address().port}`;
  }

  /** Each link breaks at some byte of the next thing that the server sends on it. */
  cutMidMessage(random) {
    for (const link of this.#links) {
      link.cutNext((length) => random.below(length));
    }
  }

  /**
   * Swallows all that the present links carry, and tells neither end. The function that it returns
   * stands in for the clients' time-outs: it closes their ends, while the server's stay open.
   */
  blackHole() {
    const swallowed = [...this.#links];
    swallowed.forEach((link) => link.swallow());
    return () => swallowed.forEach((link) => link.client.destroy());
  }

  /** Breaks the present links, and takes no new ones until the function that it returns is called. */
  keepAway() {
    this.#refusing = true;
    this.#breakLinks();
    return () => (this.#refusing = false);
  }

  stop() {
    this.#server.close();
    this.#breakLinks();
  }

  #breakLinks() {
    for (const { client, server } of this.#links) {
      client.destroy();
      server.destroy();
    }
  }
}

class Link {
  #swallowing = false;

  constructor(client, server) {
    this.client = client;
    this.server = server;
    this.#join(client, server);
    this.#join(server, client);
  }

  cutNext(chooseLength) {
    if (this.#swallowing) {
      return;
    }
    this.server.unpipe().resume();
    this.server.once("data", (data) => {
      this.client.end(data.subarray(0, chooseLength(data.length)));
      this.server.resetAndDestroy();
    });
  }

  swallow() {
    this.#swallowing = true;
    this.client.unpipe().resume();
    this.server.unpipe().resume();
  }

  #join(from, to) {
    from.pipe(to, { end: false });
    // Broken links are the point here. A close follows, and passes the news on.
    from.on("error", () => {});
    from.on("close", () => {
      if (!this.#swallowing) {
        to.resume().destroySoon();
      }
    });
  }
}
