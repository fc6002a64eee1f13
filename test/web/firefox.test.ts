import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Browser, launch } from "puppeteer-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { firefoxPath, install, lacks } from "./harness.ts";
import { BAR, barDrawing, MESH, SLAB, SPECTRUM, STUDY } from "./samples.ts";

const SLOW = { timeout: 120_000 };

/** With these a fresh profile looks up no name, and so reaches only the test's own server. */
const OFFLINE = {
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "network.proxy.type": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "app.update.enabled": false,
  "app.normandy.enabled": false,
  "extensions.update.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "toolkit.telemetry.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "browser.region.network.url": "",
  "dom.push.connection.enabled": false,
};

// Playwright drives only its own build of Firefox. Puppeteer speaks WebDriver BiDi, which Debian's understands.
describe.skipIf(lacks("firefox", firefoxPath))("in Firefox", () => {
  let installed: Awaited<ReturnType<typeof install>>;
  let browser: Browser;
  let page: Awaited<ReturnType<Browser["newPage"]>>;
  let home: string;
  const troubles = [];
  const inFolder = (...names) => join(installed.folder, ...names);

  beforeAll(async () => {
    installed = await install();
    const files = { "bar.yaml": BAR, "slab.yaml": SLAB + STUDY, "slab.msh": MESH, "cell.csv": SPECTRUM };
    for (const [name, text] of Object.entries(files)) writeFileSync(inFolder(name), text);
    writeFileSync(inFolder("cell.dxf"), barDrawing());
    mkdirSync(inFolder("saved"));
    home = await installed.serve("bar.yaml");
    const downloads = {
      "browser.download.folderList": 2,
      "browser.download.dir": inFolder("saved"),
      "browser.download.alwaysOpenPanel": false,
    };
    const extraPrefsFirefox = { ...OFFLINE, ...downloads };
    const defaultViewport = { width: 1400, height: 1000 };
    browser = await launch({
      browser: "firefox",
      executablePath: firefoxPath,
      extraPrefsFirefox,
      defaultViewport,
      ...SLOW,
    });
    page = await browser.newPage();
    page.setDefaultTimeout(SLOW.timeout);
    page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
    page.on("pageerror", (error) => troubles.push(String(error)));
    page.on("dialog", (dialog) => dialog.accept());
  });
  afterAll(async () => {
    await browser?.close();
    installed?.remove();
  });
  afterEach(() => expect(troubles.splice(0)).toEqual([]));

  const read = (selector) => page.evaluate((selector) => document.querySelector(selector)?.textContent ?? "", selector);
  const shows = (selector, text) => expect.poll(() => read(selector), { ...SLOW, interval: 200 }).toContain(text);
  const answers = (text) => shows("#answer[data-state=solved] #headline", text);
  const caseText = () =>
    page.$$eval("#editor >>> .cm-line", (lines) => lines.map((line) => line.textContent).join("\n"));
  const open = async (...names) => (await page.$("input#picker")).uploadFile(...names.map((name) => inFolder(name)));

  async function control(key) {
    await page.keyboard.down("Control");
    await page.keyboard.press(key);
    await page.keyboard.up("Control");
  }

  test("a case is typed in, slid, undone, reloaded, downloaded and shared", async () => {
    await page.goto(home);
    await answers("250 mA");
    await page.click("#editor >>> .cm-content");
    await control("End");
    await page.keyboard.type("probes:\nmiddle: [1, 0.5]");
    await shows("#numbers", "750 mV");
    await page.focus('[aria-label="Value of L"]');
    await control("a");
    await page.keyboard.type("500 cm");
    await control("Enter");
    await answers("200 mA");
    await page.focus('[aria-label="L"]');
    await page.keyboard.press("End");
    await answers("100 mA");
    await page.click("#undo");
    await answers("200 mA");

    const text = `${BAR.replace("4 m", "5 m")}probes:\n  middle: [1, 0.5]`;
    await page.reload();
    await answers("200 mA");
    expect(await caseText()).toBe(text);
    await page.click("[popovertarget=downloads]");
    await page.click("#save-case");
    const saved = inFolder("saved", "bar.yaml");
    await expect.poll(() => existsSync(saved) && readFileSync(saved, "utf8"), SLOW).toBe(text);

    await page.click("#share");
    await page.waitForSelector("#sharing[open]");
    const link = await page.$eval("input#link", ({ value }) => value);
    await page.goto(`${home}index.html#template=disk`);
    await answers("disk");
    await page.goto(link);
    await answers("200 mA");
  });

  test("a drawing starts a case that outlives a reload, and a spectrum is fitted", async () => {
    await page.goto(`${home}index.html#template=blank`);
    await shows("#problem", "empty");
    await open("cell.dxf");
    await answers("250 mA");
    const safe = () => page.evaluate(() => dispatchEvent(new Event("beforeunload", { cancelable: true })));
    await expect.poll(safe, SLOW).toBe(true);
    await page.reload();
    await answers("anode");

    await open("slab.yaml", "slab.msh", "cell.csv");
    await shows("#free", "Rct");
    await page.waitForSelector("#fit-figures svg", { visible: true });
    for (const box of await page.$$("#free input[type=checkbox]")) await box.click();
    await page.click("#fit-start");
    await (await page.waitForSelector("#fit-apply", { visible: true })).click();
    expect(await caseText()).toContain("{ Rct: 10 ohm m2, C: 1 mF/m2 }");
  });
});
