import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, it, onTestFinished } from "vitest";
import { relayTo, SERVER } from "./support/clients.js";
import { openPage, SLOW_MS, useFreshApp } from "./support/fresh-app.js";
import { httpServer } from "./support/node-server.js";

async function freePort(): Promise<string> {
  const [server, url] = await httpServer();
  await once(server.close(), "close");
  return new URL(url).port;
}

describe("the module in a real Nuxt app", { timeout: SLOW_MS }, () => {
  const app = useFreshApp("nuxt");

  it("renders with no socket, and hydrates with one (F31)", async () => {
    await app.run("npx", "--no", "nuxt", "build");
    const port = await freePort();
    const nuxtUrl = `http://127.0.0.1:${port}`;
    // One address serves the page and the sockets, as a reverse proxy would.
    const front = await relayTo(nuxtUrl);
    const sockets: string[] = [];
    front.target = (request: string) => {
      const [, path] = /^GET (\/socket\.io\/|\/rpc)/.exec(request) ?? [];
      return path && sockets.push(path) ? SERVER : nuxtUrl;
    };
    const nuxt = spawn("node", [".output/server/index.mjs"], {
      cwd: app.folder,
      env: {
        ...app.environment,
        HOST: "127.0.0.1",
        PORT: port,
        NUXT_PUBLIC_PATCHBAY_PUBLIC_URL: front.url,
      },
      stdio: ["ignore", "pipe", "inherit"],
    });
    onTestFinished(() => void nuxt.kill("SIGKILL"));
    await once(nuxt.stdout, "data");

    for (let count = 0; count < 200; count++) {
      const user = count % 2 ? "Ann" : "Bob";
      const html = await (await fetch(`${nuxtUrl}/?user=${user}`)).text();
      expect(html).toContain(`<p>${user}, idle, nothing, outside</p>`);
      expect(html).toContain(front.url);
    }
    expect(front.accepted).toBe(0);

    const [page, problems] = await openPage();
    const shown = () => page.getByRole("paragraph").first().innerText();
    await page.goto(`${front.url}/?user=Ann`);
    await expect.poll(shown).toBe("Ann, connected, nothing, outside");
    expect(sockets).toEqual(["/socket.io/"]);
    await page.getByRole("button", { name: "Publish" }).click();
    await page.getByRole("button", { name: "Log in" }).click();
    await expect.poll(shown).toBe("Ann, connected, milk, let in");
    expect(problems).toEqual([]);
  });
});
