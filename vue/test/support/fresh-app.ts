import { execFile } from "node:child_process";
import { cp, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { findChromium } from "../../../interop/support/browser.js";

export const PACKAGE = path.resolve(import.meta.dirname, "../..");

/** Installing and building take a while on a cold machine. */
export const SLOW_MS = 300_000;

/** Without what npm and Vitest have set, which would tie a command to this checkout or to testing. */
const ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_config_(local_prefix|workspace|loglevel)|npm_package|VITEST|NODE_ENV$|TEST$)/.test(
        name,
      ),
  ),
);

/** Copies an app of `test/apps` out of the checkout, and installs the packed package in it. */
export function useFreshApp(name: string) {
  const app = {
    folder: "",
    environment: ENVIRONMENT,
    async run(command: string, ...args: string[]): Promise<string> {
      const options = { cwd: app.folder, env: ENVIRONMENT };
      return (await promisify(execFile)(command, args, options)).stdout;
    },
  };
  beforeAll(async () => {
    app.folder = await mkdtemp(path.join(tmpdir(), `patchbay-${name}-`));
    await cp(path.join(PACKAGE, "test/apps", name), app.folder, { recursive: true });
    const packed = await app.run("npm", "pack", "--silent", PACKAGE);
    await app.run("npm", "install", "--no-audit", `./${packed.trim()}`);
  }, SLOW_MS);
  afterAll(() => rm(app.folder, { recursive: true, force: true }), SLOW_MS);
  return app;
}

/** A Chromium tab that ends with the test, and the errors and warnings on its console. */
export async function openPage(): Promise<[Page, string[]]> {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu"],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const problems: string[] = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => {
    if (["error", "warning"].includes(message.type())) {
      problems.push(message.text());
    }
  });
  return [page, problems];
}
