import { once } from "node:events";
import net from "node:net";

/** A TCP relay on loopback: the network between a client and a server, which a test can break. */
export class Relay {
  url = "";
  /** How many connections clients have made. */
  accepted = 0;
  /** The server's address, or a function that picks one by a connection's first bytes. */
  target;
  #isDown = false;
  #isMuted = false;
  #links = new Set();
  #server = net.createServer({ noDelay: true, allowHalfOpen: true }, (client) => {
    this.#accept(client);
  });

  /** @param {string | ((firstBytes: string) => string)} target */
  constructor(target) {
    this.target = target;
  }

  /** How many connections are open. */
  get open() {
    return this.#links.size;
  }

  async start() {
    await once(this.#server.listen(0, "127.0.0.1"), "listening");
    this.url = `http://127.0.0.1:${this.#server.address().port}`;
    return this;
  }

  /** Breaks every connection, and each new one until `mend`. */
  cut() {
    this.#isDown = true;
    for (const link of this.#links) {
      link.destroy();
    }
  }

  /** Loses all that the server sends, until `mend`. */
  mute() {
    this.#isMuted = true;
  }

  mend() {
    this.#isDown = false;
    this.#isMuted = false;
  }

  /** Holds back what the server sends on the open connections, until the result is called. */
  hold() {
    const held = [...this.#links].flatMap((link) => link.server ?? []);
    held.forEach((server) => server.pause());
    return () => {
      held.forEach((server) => server.resume());
    };
  }

  stop() {
    this.cut();
    this.#server.close();
  }

  #accept(client) {
    this.accepted += 1;
    const link = {
      server: undefined,
      destroy: () => {
        this.#links.delete(link);
        client.destroy();
        link.server?.destroy();
      },
    };
    this.#links.add(link);
    client.on("error", link.destroy).on("close", link.destroy);
    client.on("end", () => (link.server ? link.server.end() : link.destroy()));
    client.on("data", (bytes) => {
      if (this.#isDown) {
        link.destroy();
      } else {
        link.server ??= this.#connect(client, bytes).on("error", link.destroy);
        link.server.write(bytes);
      }
    });
  }

  #connect(client, firstBytes) {
    const url = typeof this.target === "string" ? this.target : this.target(String(firstBytes));
    return net
      .connect({ host: "127.0.0.1", port: Number(new URL(url).port), noDelay: true })
      .on("data", (bytes) => this.#isMuted || client.write(bytes))
      .on("end", () => client.end());
  }
}
