// The browser builds take other paths than the Node ones. Above all, client 2 sends and expects
// raw bytes over polling in a browser, and base64 in Node.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import path from "node:path";
import { describe, it } from "node:test";
import { useBrowser } from "../support/browser.js";
import { useServer } from "../support/server.js";
import { within } from "../support/wait.js";
import { describeEachVariant } from "./support/client.js";
import { AWKWARD_BYTES, AWKWARD_TEXT } from "./support/samples.js";

const require = createRequire(import.meta.url);

describe("clients in Chromium", () => {
  const server = useServer("reference");
  const browser = useBrowser();

  describeEachVariant(({ version, transports }) => {
    it("echoes a batch of bytes and non-ASCII text [F4, F6]", async (t) => {
      const page = await browser.newPage(t);
      // Any page of the server will do: it gives the client the server's origin.
      await page.goto(`${server.url}/hello?name=browser`);
      await page.addScriptTag({ path: bundleOf(version) });

      const values = [AWKWARD_TEXT, ...AWKWARD_BYTES, AWKWARD_TEXT];
      const echoes = page.evaluate(echoInPage, { transports, values });
      assert.deepEqual(await within(echoes, () => "the echoes"), values);
    });
  });
});

function bundleOf(version) {
  const manifest = require.resolve(`socket.io-client-v${version}/package.json`);
  return path.join(path.dirname(manifest), "dist", "socket.io.js");
}

// Runs in the page. Arrays stand for bytes, which cannot cross to the page and back as they are.
async function echoInPage({ transports, values }) {
  const socket = globalThis.io({ transports, reconnection: false });
  if (transports.length > 1) {
    await new Promise((resolve) => socket.io.engine.once("upgrade", resolve));
  }
  const echo = async (value) => {
    const sent = Array.isArray(value) ? Uint8Array.from(value).buffer : value;
    const reply = await new Promise((resolve) => socket.emit("echo", sent, resolve));
    return reply instanceof ArrayBuffer ? [...new Uint8Array(reply)] : reply;
  };
  return Promise.all(values.map(echo));
}
