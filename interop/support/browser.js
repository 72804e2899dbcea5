import { existsSync } from "node:fs";
import path from "node:path";
import { after, before } from "node:test";
import { chromium } from "playwright-core";
import { PATIENCE_MS } from "./wait.js";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome"];

/** Runs a headless Chromium for as long as the enclosing suite runs. */
export function useBrowser(contextOptions) {
  let browser;
  let context;
  before(async () => {
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--disable-gpu", "--disable-quic"],
    });
    // One window serves the whole suite, because each new one takes about a second. Its blank tab
    // keeps it open between tests.
    context = await browser.newContext(contextOptions);
    context.setDefaultTimeout(PATIENCE_MS);
    await context.newPage();
  });
  after(() => browser?.close());
  return {
    /** A tab that closes when the test ends. */
    async newPage(test) {
      const page = await context.newPage();
      test.after(() => page.close());
      return page;
    },
  };
}

export function findChromium() {
  const folders = process.env.PATH.split(path.delimiter);
  const candidates = COMMANDS.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const executable = process.env.CHROMIUM || candidates.find((file) => existsSync(file));
  if (!executable) {
    throw new Error("No Chromium on PATH. Install it, or set CHROMIUM to its executable.");
  }
  return executable;
}
