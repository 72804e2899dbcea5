import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { assertEventually } from "../support/wait.js";

const SCREENSHOTS = new URL("../screenshots/", import.meta.url);

/** The demo in one browser tab, found by roles and labels as assistive technology finds it. */
export class Tab {
  static async open(test, browser, url) {
    const page = await browser.newPage(test);
    const problems = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("request", (request) => {
      if (new URL(request.url()).origin !== new URL(url).origin) {
        problems.push(`A request left the origin: ${request.url()}`);
      }
    });
    test.after(() => assert.deepEqual(problems, []));
    await page.goto(url);
    return new Tab(page);
  }

  constructor(page) {
    this.page = page;
    this.status = page.getByRole("status", { name: "Connection" });
    this.alert = page.getByRole("alert");
    this.online = page.getByRole("list", { name: "Online" }).getByRole("listitem");
    this.messages = page.getByRole("log").getByRole("article");
    this.report = page.getByRole("region", { name: "Report" });
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  checkbox(name) {
    return this.page.getByRole("checkbox", { name, exact: true });
  }

  message(text) {
    return this.messages.filter({ has: this.page.getByText(text, { exact: true }) });
  }

  // Chromium draws a tab in the background about once a second, and a click waits for frames.
  async click(control) {
    await this.page.bringToFront();
    await control.click();
  }

  async addTodo(text) {
    await this.page.getByLabel("New todo").fill(text);
    await this.click(this.button("Add"));
  }

  async say(text) {
    await this.page.getByLabel("Your message").fill(text);
    await this.click(this.button("Send"));
  }

  async buildReport(pages) {
    await this.page.getByLabel("Pages", { exact: true }).fill(String(pages));
    await this.click(this.button("Build"));
  }

  pagesBuilt() {
    return this.page.getByRole("progressbar").evaluate((bar) => bar.value);
  }

  async chooseDialect(label) {
    await this.page.getByLabel("Dialect").selectOption({ label });
  }

  assertStatus(text) {
    return assertEventually(() => this.status.innerText(), text);
  }

  assertOnline(names) {
    return assertEventually(async () => (await this.online.allInnerTexts()).sort(), names);
  }

  async screenshot(name) {
    const path = fileURLToPath(new URL(`${name}.png`, SCREENSHOTS));
    await this.page.bringToFront();
    await this.page.screenshot({ path, fullPage: true });
  }
}
