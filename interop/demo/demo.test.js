import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { useBrowser } from "../support/browser.js";
import { Relay } from "../support/relay.js";
import { useServer } from "../support/server.js";
import { assertEventually } from "../support/wait.js";
import { Tab } from "./tab.js";

const DESKTOP = { width: 1040, height: 640 };
const PHONE = { width: 360, height: 740 };
const TODOS = ["Write a handler in Java", "Open a second tab", "Say hello", "Cancel a long job"];

/** Each dialect's name in the address, its label in the switch and its path on the server. */
const DIALECTS = [
  { name: "socket-io", label: "Socket.IO", path: "/socket.io/" },
  { name: "sock-rpc", label: "sock-rpc", path: "/_ws" },
  { name: "json-events", label: "JSON events", path: "/ws" },
  { name: "json-rpc", label: "JSON-RPC", path: "/rpc" },
  { name: "sse", label: "SSE", path: "/events" },
];

describe("the demo in Chromium", () => {
  const server = useServer("demo");
  const browser = useBrowser({ viewport: DESKTOP });

  async function openTabs(t, ...names) {
    const tabs = [];
    for (const name of names) {
      const query = name ? `?${new URLSearchParams({ name })}` : "";
      tabs.push(await Tab.open(t, browser, `${server.url}/${query}`));
    }
    return tabs;
  }

  // This one comes first so that its screenshots show nothing that other tests leave behind.
  it("shows a shared session in light, in dark and on a phone", async (t) => {
    const [otter, heron] = await openTabs(t, "Teal Otter", "Amber Heron");
    for (const text of TODOS) {
      await otter.addTodo(text);
      await heron.checkbox(text).waitFor();
    }
    await heron.click(heron.checkbox(TODOS[0]));
    for (const [tab, text] of [
      [heron, "I ticked the first todo. Do you see it?"],
      [otter, "Yes, without a reload."],
      [heron, "Try the report next. It runs on the server and you can stop it halfway."],
      [otter, "Building it now."],
    ]) {
      await tab.say(text);
      await otter.message(text).waitFor();
    }
    await otter.buildReport(60);
    await assertEventually(async () => (await otter.pagesBuilt()) >= 20, true);

    await otter.screenshot("light");
    await otter.page.emulateMedia({ colorScheme: "dark" });
    await otter.screenshot("dark");
    await heron.page.setViewportSize(PHONE);
    await heron.screenshot("phone");
    assert.equal(
      await heron.page.locator("html").evaluate((root) => root.scrollWidth),
      PHONE.width,
    );
  });

  it("shares the adding, ticking and removing of a todo", async (t) => {
    const [otter, heron] = await openTabs(t, "Teal Otter", "Amber Heron");
    await otter.addTodo("Water the plants");
    await heron.click(heron.checkbox("Water the plants"));
    for (const tab of [otter, heron]) {
      await assertEventually(() => tab.checkbox("Water the plants").isChecked(), true);
    }

    await otter.click(otter.button("Remove Water the plants"));
    await assertEventually(() => heron.checkbox("Water the plants").count(), 0);
  });

  it("shows markup as text, live and after a reload", async (t) => {
    const markup = "<img src=x><i>你好</i> & 😀";
    const [sender, reader] = await openTabs(t, "<i>Teal Otter</i>", "Amber Heron");
    const assertShownAsText = async () => {
      assert.match(await reader.message(markup).innerText(), /<i>Teal Otter<\/i>/);
      await reader.checkbox(markup).waitFor();
      assert.equal(await reader.page.locator("main img, main i").count(), 0);
    };
    await sender.say(markup);
    await sender.addTodo(markup);
    await assertShownAsText();

    await reader.page.reload();
    await assertShownAsText();
  });

  it("lists who is online as tabs come and go", async (t) => {
    const [lynx, yak] = await openTabs(t, "Jade Lynx", "Plum Yak");
    await lynx.assertOnline(["Jade Lynx", "Plum Yak"]);
    await yak.assertOnline(["Jade Lynx", "Plum Yak"]);

    await yak.page.close();
    await lynx.assertOnline(["Jade Lynx"]);
  });

  it("runs a job to its end, and cancels another", async (t) => {
    const [tab] = await openTabs(t, "Teal Otter");
    await tab.buildReport(3);
    await tab.report.getByText("Finished 3 pages").waitFor();
    assert.equal(await tab.pagesBuilt(), 3);

    await tab.buildReport(500);
    await tab.report.getByText(/Page \d+ of 500/).waitFor();
    await tab.click(tab.button("Cancel"));
    await tab.report.getByText(/Cancelled at page \d+/).waitFor();
    assert.equal(await tab.button("Build").isEnabled(), true);
    assert.equal(await tab.alert.count(), 0);
  });

  it("is the same app on each dialect of the switch", async (t) => {
    const [otter, heron] = await openTabs(t, "Teal Otter", "Amber Heron");
    const paths = [];
    otter.page.on("websocket", (socket) => paths.push(new URL(socket.url()).pathname));
    otter.page.on("request", (request) => {
      if (request.headers().accept === "text/event-stream") {
        paths.push(new URL(request.url()).pathname);
      }
    });

    for (const { label, path } of DIALECTS.toReversed()) {
      paths.length = 0;
      await otter.chooseDialect(label);
      await assertEventually(() => paths[0], path);
      await otter.say(`Hello over ${label}`);
      await heron.message(`Hello over ${label}`).waitFor();
      await heron.addTodo(`Try ${label}`);
      await otter.checkbox(`Try ${label}`).waitFor();
      await otter.assertOnline(["Amber Heron", "Teal Otter"]);

      await otter.buildReport(500);
      await otter.report.getByText(label === "SSE" ? "Building…" : /Page \d+ of 500/).waitFor();
      await otter.click(otter.button("Cancel"));
      await otter.report.getByText("Cancelled").waitFor();
    }
    assert.equal(await otter.alert.count(), 0);
  });

  for (const { name, label } of DIALECTS) {
    it(`catches up after its connection is cut, on ${label}`, async (t) => {
      const network = await new Relay(server.url).start();
      t.after(() => network.stop());
      const [heron] = await openTabs(t, "Amber Heron");
      const otter = await Tab.open(t, browser, `${network.url}/?name=Teal+Otter&dialect=${name}`);
      await otter.say(`Before the cut on ${label}`);
      await otter.message(`Before the cut on ${label}`).waitFor();

      network.cut();
      await otter.assertStatus("Reconnecting…");
      await heron.say(`Missed on ${label}`);
      await heron.addTodo(`Missed on ${label}`);
      await heron.checkbox(`Missed on ${label}`).waitFor();
      await otter.say(`Queued on ${label}`);
      assert.equal(await otter.message(`Missed on ${label}`).count(), 0);

      network.mend();
      await otter.checkbox(`Missed on ${label}`).waitFor();
      await heron.message(`Queued on ${label}`).waitFor();
      const lastThree = async () => (await otter.page.locator(".bubble").allInnerTexts()).slice(-3);
      const expected = ["Before the cut", "Missed", "Queued"].map((text) => `${text} on ${label}`);
      await assertEventually(lastThree, expected);
    });
  }

  it("shows the server's refusal and gives the text back", async (t) => {
    const tooLong = "x".repeat(201);
    const [tab] = await openTabs(t, "Teal Otter");
    await tab.addTodo(tooLong);
    assert.match(await tab.alert.innerText(), /200/);
    assert.equal(await tab.page.getByLabel("New todo").inputValue(), tooLong);
    await tab.screenshot("refusal");

    await tab.click(tab.button("Dismiss"));
    await assertEventually(() => tab.alert.count(), 0);
  });

  it("says why a connection was refused", async (t) => {
    const [tab] = await openTabs(t, "x".repeat(25));
    await tab.assertStatus("Disconnected");
    assert.match(await tab.alert.innerText(), /\w/);
    assert.equal(await tab.button("Send").isDisabled(), true);
  });

  it("gives a tab a name that lasts across a reload", async (t) => {
    const [tab] = await openTabs(t, undefined);
    await tab.assertStatus("Connected");
    const header = await tab.page.getByRole("banner").innerText();

    await tab.page.reload();
    await tab.assertStatus("Connected");
    assert.equal(await tab.page.getByRole("banner").innerText(), header);
  });

  // This one comes last because it takes the server away.
  it("shows that it is reconnecting when the server stops", async (t) => {
    const [tab] = await openTabs(t, "Teal Otter");
    await tab.assertStatus("Connected");

    await server.stop();
    await tab.assertStatus("Reconnecting…");
    await tab.assertOnline([]);
  });
});
