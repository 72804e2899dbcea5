import { existsSync } from "node:fs";
import path from "node:path";
import { after, before } from "node:test";
import { chromium } from "playwright-core";
import { PATIENCE_MS } from "./wait.js";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome"];

/** Runs a headless Chromium for as long as the enclosing suite runs. */
export function useBrowser() {
  let browser;
  before(async () => {
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--disable-gpu", "--disable-quic"],
    });
  });
  after(() => browser?.close());
  return {
    /** A fresh profile whose tabs close when the test ends. */
    async newContext(test, options) {
      const context = await browser.newContext(options);
      context.setDefaultTimeout(PATIENCE_MS);
      test.after(() => context.close());
      return context;
    },
  };
}

function findChromium() {
  const folders = process.env.PATH.split(path.delimiter);
  const candidates = COMMANDS.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const executable = process.env.CHROMIUM || candidates.find((file) => existsSync(file));
  if (!executable) {
    throw new Error("No Chromium on PATH. Install it, or set CHROMIUM to its executable.");
  }
  return executable;
}
