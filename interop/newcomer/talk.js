// The last step of ./run check-install: talks to the applications that it built.
import assert from "node:assert/strict";
import { chromium } from "playwright-core";
import { io } from "socket.io-client-v4";
import { findChromium } from "../support/browser.js";
import { PATIENCE_MS, within } from "../support/wait.js";

const [chatUrl, springUrl] = process.argv.slice(2);

const socket = io(chatUrl, { ackTimeout: PATIENCE_MS });
const said = new Promise((resolve) => socket.once("said", resolve));
await socket.emitWithAck("wsem:register", "room:1");
const body = JSON.stringify({
  jsonrpc: "2.0",
  id: 1,
  method: "say",
  params: [{ room: "1", text: "hello" }],
});
await fetch(`${chatUrl}/rpc`, { method: "POST", body });
assert.deepEqual(await within(said, () => "the event"), { room: "1", text: "hello" });
assert.equal(await socket.emitWithAck("greet", "Ada"), "Hello, Ada");
socket.close();
console.log("The README's server answers, and carries an event from JSON-RPC to Socket.IO.");

const browser = await chromium.launch({ executablePath: findChromium() });
try {
  const page = await browser.newPage();
  await page.goto(springUrl);
  await page.getByRole("button", { name: "Greet" }).click();
  assert.equal(await page.locator("p").textContent(), "Hello from Spring, Ada");
  console.log("The Vue app calls the Spring Boot app, on that app's own port.");
} finally {
  await browser.close();
}
