import assert from "node:assert/strict";
import { createRequire } from "node:module";
import path from "node:path";
import { describe, test } from "node:test";
import { fileURLToPath } from "node:url";
import { useBrowser } from "../support/browser.js";
import { useServer } from "../support/server.js";

const PACKAGE = path.dirname(createRequire(import.meta.url).resolve("@socket.io/admin-ui"));
const UI = path.join(PACKAGE, "../ui/dist");
const SCREENSHOTS = fileURLToPath(new URL("../screenshots", import.meta.url));
const PASSWORD = "only for this test";
const TOKEN = "a-token-to-hide";

describe("the stock admin UI", () => {
  const server = useServer("reference", "--admin", PASSWORD);
  const browser = useBrowser({ viewport: { width: 1280, height: 800 } });

  async function logIn(t, password) {
    const page = await browser.newPage(t);
    // The UI's files stand in on the server's own origin, and its web fonts are not fetched.
    await page.route("**", (route) => {
      const { origin, pathname } = new URL(route.request().url());
      if (origin !== server.url) {
        return route.abort();
      }
      return pathname.startsWith("/ui/")
        ? route.fulfill({ path: path.join(UI, pathname.slice("/ui/".length)) })
        : route.continue();
    });
    await page.goto(`${server.url}/ui/index.html`);
    await page.getByLabel("Server URL").fill(server.url);
    await page.getByLabel("Username").fill("admin");
    await page.getByLabel("Password").fill(password);
    await page.getByRole("button", { name: "Connect" }).click();
    return page;
  }

  test("refuses a wrong password", async (t) => {
    const page = await logIn(t, "a guess");

    assert.match(await page.getByText(/invalid credentials/i).textContent(), /credentials/i);
  });

  test("shows the clients of every dialect, hides their token, and disconnects one", async (t) => {
    const clients = await browser.newPage(t);
    await clients.goto(`${server.url}/hello`);
    await clients.evaluate(connectEveryDialect, TOKEN);
    const page = await logIn(t, PASSWORD);

    await page.getByRole("link", { name: "Sockets" }).click();
    const rows = page.locator("table", { hasText: "#" }).locator("tbody tr");
    const details = page.getByText(/"dialect"/);
    await rows.nth(4).waitFor();
    await page.screenshot({ path: path.join(SCREENSHOTS, "admin-sockets.png") });
    const dialects = [];
    for (let row = 0; row < 5; row++) {
      await rows.nth(row).locator("td").first().click();
      const data = await details.textContent();
      dialects.push(/"dialect": ?"([^"]+)"/.exec(data)[1]);
      assert.ok(!(await page.content()).includes(TOKEN));
      await page.screenshot({ path: path.join(SCREENSHOTS, "admin-socket.png") });
      await page.goBack();
      await details.waitFor({ state: "detached" });
    }
    assert.deepEqual(dialects.sort(), ["json-events", "json-rpc", "sock-rpc", "socket.io", "sse"]);

    await rows.filter({ hasText: "WebSocket" }).first().getByRole("button").click();
    await clients.waitForFunction(() => globalThis.ended, null, { polling: 50 });
    await page.getByRole("link", { name: "Sockets" }).first().click();
    await rows.nth(3).waitFor();
    await rows.nth(4).waitFor({ state: "detached" });
  });
});

/** Runs in the page. */
async function connectEveryDialect(token) {
  const { host } = globalThis.location;
  const paths = ["/socket.io/?EIO=4&transport=websocket&", "/_ws?", "/ws?", "/rpc?"];
  const links = paths.map((path) => new WebSocket(`ws://${host}${path}token=${token}`));
  links.push(new globalThis.EventSource(`/events?token=${token}`));
  globalThis.links = links;
  await Promise.all(links.map((link) => new Promise((resolve) => (link.onopen = resolve))));
  for (const link of links) {
    link.onclose = () => (globalThis.ended = true);
  }
  links[0].onmessage = ({ data }) => {
    globalThis.ended ||= data === "41";
    if (data === "2") {
      links[0].send("3");
    }
  };
  links[0].send("40");
}
