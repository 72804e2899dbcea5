import { copyFile, readFile } from "node:fs/promises";
import path from "node:path";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { Server } from "../../interop/support/server.js";
import { openPage, PACKAGE, SLOW_MS, useFreshApp } from "./support/fresh-app.js";

describe("the packed package in a fresh Vite app (F29)", { timeout: SLOW_MS }, () => {
  const app = useFreshApp("vite");
  const inApp = (file: string) => path.join(app.folder, file);
  beforeAll(() => copyFile(`${PACKAGE}/../examples/demo/web/src/api.ts`, inApp("src/api.ts")));

  it("builds, and receives events in Chromium", async () => {
    await app.run("npx", "--no", "vite", "build");
    const demo = new Server();
    await demo.start("demo", ["--web", inApp("dist")]);
    onTestFinished(() => demo.stop());
    const [page, problems] = await openPage();

    await page.goto(demo.url as string);
    await page.getByRole("button").click();
    expect(await page.getByRole("paragraph").innerText()).toBe("MILK");
    expect(problems).toEqual([]);
  });

  it("passes vue-tsc, except on each line with a wrong name or payload", async () => {
    await copyFile(inApp("Mistakes.vue"), inApp("src/Mistakes.vue"));
    const lines = (await readFile(inApp("Mistakes.vue"), "utf8")).split("\n");
    const wrong = lines.flatMap((line, index) =>
      line.includes(" wrong") ? [`src/Mistakes.vue(${index + 1}`] : [],
    );

    const report = await app
      .run("npx", "--no", "--", "vue-tsc", "--pretty", "false")
      .catch((failure: unknown) => (failure as { stdout: string }).stdout);
    expect([...new Set(report.match(/^\S+?\(\d+/gm))], report).toEqual(wrong);
    expect(report).toContain("'number' is not assignable to parameter of type 'string'");
  });
});
