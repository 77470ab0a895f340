import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { after, afterEach, test } from "node:test";
import { openBrowser, painted, phygate, REBOUND_HOST, start } from "./harness.js";

const MARKUP = `<img src=x onerror="document.title='owned'"> & #?%`;

const { browser, page, faults, requested, tab, card, button, photograph } = await openBrowser();
const { ready, stop } = await start(["demo", "--keep"]);
const token = (await readFile(`${ready.site}/dashboard.token`, "utf8")).trim();
after(() => Promise.all([browser.close(), stop()]));
afterEach(() => assert.deepEqual(faults, []));

/** @param {string} name */
async function storedState(name) {
  return JSON.parse(await phygate("device", "show", name, "--site", ready.site, "--json")).state;
}

test("without a token there is only a sign-in form", async () => {
  await page.goto(ready.dashboard);
  await page.getByLabel("Token").fill("a guess");
  await button("Sign in").click();
  await page.getByText("The token is wrong").waitFor();
  assert.doesNotMatch(await page.content(), /demo\/building/);
  await photograph("sign-in");
});

test("the printed link signs in once, and leaves the address bar", async () => {
  await page.goto(ready.sign_in);
  await page.getByText("/demo/building", { exact: true }).waitFor();
  assert.equal(page.url(), ready.dashboard);
  const latecomer = await browser.newPage();
  await latecomer.goto(ready.sign_in);
  await latecomer.getByText("That link has been used").waitFor();
  await latecomer.close();
});

test("the overview follows live traffic", async () => {
  await card("Alarms").getByText("Key may be stolen").first().waitFor();
  const figures = card("Funnel").locator(".figure");
  const before = await figures.allTextContents();
  assert.equal(before.length, 5);
  for (const [stage, old] of before.entries()) {
    await figures.nth(stage).filter({ hasNotText: old }).waitFor();
  }
  await card("Links").getByText("connected", { exact: true }).waitFor();
  await card("Links")
    .getByText(/^NFD\s*off$/)
    .waitFor();
  await card("Refusals").getByText("The fingerprint is not the enrolled radio's").waitFor();
  await page.getByRole("img", { name: /28 devices, \d+ failed frames/ }).waitFor();
  await card("Alarms").getByRole("listitem").nth(1).waitFor();
  await painted(page, "good");
  await painted(page, "bad");
  assert.equal(await page.locator(".banner").count(), 0);
  await photograph("overview");
});

test("decisions give their reason, and alarms say what to do", async () => {
  await card("Refusals").getByText("No radio head heard this frame").click();
  await card("Decisions")
    .getByRole("row", { name: /no capture.*lobby/ })
    .first()
    .waitFor();
  assert.equal(await card("Decisions").getByText("published", { exact: true }).count(), 0);
  await page.getByRole("searchbox").fill("");
  await card("Decisions").getByText("wrong radio").first().waitFor();
  await photograph("decisions");
  await tab("Alarms");
  await page.getByText("A good MAC came from the wrong radio").first().waitFor();
  await page.getByText("otherwise revoke it").first().waitFor();
  await photograph("alarms");
});

test("the fleet leads to a device's features, and those to the map", async () => {
  await tab("Fleet");
  await page.getByRole("row", { name: /lobby active .*(now|ago) \d\d\.\d in \d days/ }).waitFor();
  await photograph("fleet");
  await page.getByRole("link", { name: "lobby" }).click();
  await card("Features over time")
    .getByRole("img", { name: /Frequency offset/ })
    .waitFor();
  await painted(page, "good");
  await painted(page, "bad");
  await page.getByRole("term").getByText("Enrolment").waitFor();
  await photograph("device");
  await page.getByText("Show on the map").click();
  await page.getByRole("img", { name: /28 devices/ }).waitFor();
  await painted(page, "ink");
  await photograph("map");
});

test("a device is added and revoked, and its name and note stay text", async () => {
  await tab("Fleet");
  await button("Add device").click();
  await page.getByLabel("Name", { exact: true }).fill("lobby");
  await button("Add").click();
  await page.getByText("There is already a device called lobby").waitFor();
  await page.getByLabel("Name", { exact: true }).fill(MARKUP);
  await page.getByLabel("Note", { exact: true }).fill("<b>bold</b>");
  await button("Add").click();
  await page.getByText(/^([A-Z2-7]{4}-){7}[A-Z2-7]{4}$/).waitFor();
  await photograph("code");
  await button("Done").click();
  assert.equal(await storedState(MARKUP), "pending");
  await page.getByRole("link", { name: MARKUP }).click();
  await page.getByRole("definition").getByText("<b>bold</b>").waitFor();
  await button("Revoke").click();
  await button("Revoke for good").click();
  await page.getByText("Revoked the device (by the dashboard)").waitFor();
  assert.equal(await storedState(MARKUP), "revoked");
  assert.equal(await page.locator("main img").count(), 0);
});

test("readings are shown as text, or as hex", async () => {
  const contents = [Buffer.from(MARKUP), Buffer.from([0xff, 0, 0x41]), Buffer.from("\u202e1.2")];
  await page.route("**/api/devices?*", async (route) => {
    const json = await (await route.fetch()).json();
    contents.forEach((content, row) => {
      json.devices[row].latest_base64 = content.toString("base64");
    });
    await route.fulfill({ json });
  });
  await tab("Fleet");
  await page.getByText("0xff0041").waitFor();
  const shown = await page.locator("td code").allTextContents();
  assert.deepEqual(shown.slice(0, 3), [MARKUP, "0xff0041", "0xe280ae312e32"]);
  await page.unrouteAll({ behavior: "wait" });
  await assert.rejects(
    page.evaluate(() => document.body.insertAdjacentHTML("beforeend", "<b>x</b>")),
    /TrustedHTML/,
  );
  faults.length = 0;
});

test("shadow mode is on every page, with what it let through", async () => {
  for (const room of ["lobby", "lab", "kitchen", "server-room"]) {
    await phygate("device", "set", room, "--shadow", "on", "--site", ready.site);
  }
  for (const name of ["Overview", "Fleet", "Fingerprints", "Alarms", "Decisions"]) {
    await tab(name);
    await page.getByText("Shadow mode is on for 4 devices").waitFor();
  }
  assert.match(await page.title(), /^SHADOW MODE/);
  await page.getByText("See what would have been refused").click();
  await page.getByText("published in shadow").first().waitFor();
  await photograph("shadow");
  await page.emulateMedia({ colorScheme: "dark" });
  await tab("Overview");
  await painted(page, "shadow");
  await photograph("dark");
  await page.setViewportSize({ width: 390, height: 800 });
  await photograph("phone");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
});

test("nothing came from elsewhere, and no secret was in an address", () => {
  assert.ok(requested.length > 50);
  const strays = requested.filter(
    (url) => !url.startsWith(ready.dashboard) || /[0-9a-f]{48}/.test(url.split("#")[0] ?? ""),
  );
  assert.deepEqual(strays, []);
});

test("another site can neither act in the signed-in browser nor rebind", async () => {
  const otherSite = createServer((_, response) => response.end("another site")).listen(
    0,
    "127.0.0.1",
  );
  await once(otherSite, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (otherSite.address());
  try {
    await page.goto(`http://127.0.0.1:${port}/`);
    const answer = page.waitForResponse("**/api/revoke");
    await page.evaluate((action) => {
      const form = Object.assign(document.createElement("form"), { action, method: "POST" });
      document.body.appendChild(form).submit();
    }, `${ready.dashboard}api/revoke`);
    assert.equal((await answer).status(), 403);
    await page.waitForURL("**/api/revoke");
  } finally {
    otherSite.close();
    otherSite.closeAllConnections();
  }
  const rebound = await page.goto(ready.dashboard.replace("127.0.0.1", REBOUND_HOST));
  assert.equal(rebound?.status(), 421);
});

test("the token signs in again, and a stopped gateway is noticed", async () => {
  await page.goto(ready.dashboard);
  await button("Sign out").click();
  await page.getByLabel("Token").fill(token);
  await button("Sign in").click();
  await card("Funnel").getByText("Published").waitFor();
  assert.ok(!(await page.evaluate(() => JSON.stringify(localStorage))).includes(token));
  await stop();
  await page.getByText("The gateway does not answer").waitFor();
});
