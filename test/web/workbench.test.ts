import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { browserPath, install, launch } from "./harness.ts";

const SLOW = { timeout: 60_000 };
const MESH = `$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n2\n1 1 "<script>alert(1)</script>"\n1 2 "=1+1"\n$EndPhysicalNames
$Nodes\n4\n1 0 0 0\n2 4 0 0\n3 4 1 0\n4 0 1 0\n$EndNodes
$Elements\n4\n1 1 2 1 1 4 1\n2 1 2 2 2 2 3\n3 2 2 3 1 1 2 3\n4 2 2 3 1 1 3 4\n$EndElements\n`;
/** 4 Ω of bath, and then 1 m² of electrode with a resistance and a capacitance side by side. */
const SLAB = `title: <img src=x>
parameters: { Rct: 2 ohm m2, C: 3 mF/m2 }
geometry: { file: meshes/slab.msh }
materials: { "*": { conductivity: 1 } }
electrodes:
  <script>alert(1)</script>: { potential: 1 V, kinetics: { law: linear, resistance: Rct }, capacitance: C }
  =1+1: { potential: 0 V }
`;

let installed: Awaited<ReturnType<typeof install>>;
let plain: string;
let withCase: string;

beforeAll(async () => {
  installed = await install();
  mkdirSync(join(installed.folder, "meshes"));
  writeFileSync(join(installed.folder, "meshes/slab.msh"), MESH);
  writeFileSync(join(installed.folder, "slab.yaml"), SLAB);
  [plain, withCase] = await Promise.all([installed.serve(), installed.serve("slab.yaml")]);
});
afterAll(() => installed?.remove());

describe("the server", () => {
  const ask = (path, options = {}) =>
    new Promise((resolve, reject) => {
      request(withCase, { path, ...options }, async (response) => {
        const body = Buffer.concat(await response.toArray()).toString();
        resolve({ status: response.statusCode, headers: response.headers, body });
      })
        .on("error", reject)
        .end();
    });

  test("gives the workbench, the case and the files that it names, on the loopback address", async () => {
    expect(new URL(withCase).hostname).toBe("127.0.0.1");
    expect((await ask("/worker.js")).headers["content-security-policy"]).toMatch(/^default-src 'none'/);
    expect(JSON.parse((await ask("/case.json")).body)).toMatchObject({ text: SLAB, files: ["meshes/slab.msh"] });
    expect((await ask("/case/0")).body).toBe(MESH);
  });

  test("gives nothing else, and nothing under another name", async () => {
    for (const path of ["/package.json", "/slab.yaml", "/../galvafem.js", "/case/1", "/case/..%2Fpackage.json", "/%"]) {
      expect([path, (await ask(path)).status]).toEqual([path, 404]);
    }
    expect((await ask("/case.json", { headers: { host: "localhost.example" } })).status).toBe(403);
    expect((await ask("/case.json", { method: "PUT" })).status).toBe(405);
  });

  test("names a missing case, a bad port and one in use", () => {
    const failure = (message) => ({ status: 2, stderr: expect.stringMatching(message) });
    expect(installed.run("serve", "none.yaml")).toMatchObject(failure(/none.yaml: There is no such file/));
    expect(installed.run("serve", "--port", "http")).toMatchObject(failure(/whole number/));
    expect(installed.run("serve", "--port", new URL(plain).port)).toMatchObject(failure(/is in use/));
  });
});

const noBrowser = !browserPath && !process.env.CI;
if (noBrowser) console.warn("The browser tests are skipped: no chromium is on the PATH, and CHROMIUM is not set.");

describe.skipIf(noBrowser)("in Chromium", () => {
  let browser: Awaited<ReturnType<typeof launch>>;
  let troubles = [];

  beforeAll(async () => {
    if (!browserPath) throw new Error("No chromium is on the PATH. Install it, or name one in CHROMIUM.");
    browser = await launch();
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    const found = troubles;
    troubles = [];
    expect(found).toEqual([]);
  });

  /** Each page has storage of its own. It may log no error, and ask for nothing but its own files. */
  async function visit(url, width = 1400) {
    const page = await browser.newPage({ viewport: { width, height: 1000 } });
    page.setDefaultTimeout(SLOW.timeout);
    const home = url.startsWith("file:") ? url : new URL(url).origin;
    page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("dialog", (dialog) => troubles.push(dialog.message()) && dialog.dismiss());
    page.on("request", (each) => each.url().replace("blob:", "").startsWith(home) || troubles.push(each.url()));
    await page.goto(url);
    return page;
  }

  const shows = (page, selector, text) => expect.poll(() => page.locator(selector).innerText(), SLOW).toContain(text);
  const solved = (page) => page.waitForSelector("#answer[data-state=solved]");
  const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

  async function typeAtEnd(page, text) {
    await page.locator(".cm-content").press("ControlOrMeta+End");
    await page.keyboard.insertText(text);
  }

  async function download(page, kind) {
    await page.getByRole("button", { name: "Download", exact: true }).click();
    const [saved] = await Promise.all([page.waitForEvent("download"), page.click(`#save-${kind}`)]);
    const path = join(installed.folder, saved.suggestedFilename());
    await saved.saveAs(path);
    return path;
  }

  async function share(page) {
    await page.click("#share");
    await page.waitForSelector("#sharing[open]");
    const link = await page.inputValue("#link");
    await page.keyboard.press("Escape");
    return link;
  }

  test("a template, edited and slid, gives the command's number, also after a reload and through a link", async () => {
    const page = await visit(plain);
    await page.getByRole("button", { name: /^Disk electrode/ }).click();
    await solved(page);
    await typeAtEnd(page, "  above: [0, 1.5*r0]\n");
    await shows(page, "#drawing", "above");
    for (const key of ["PageUp", "ArrowRight"]) await page.getByRole("slider", { name: "r0" }).press(key);
    await solved(page);
    const path = await download(page, "case");
    expect(readFileSync(path, "utf8")).toContain("r0: 4.05 mm\n");
    const { potential } = JSON.parse(installed.run("run", path, "--json").stdout).electrodes.disk;

    const agrees = async (each) => {
      await solved(each);
      const millivolts = Number(/([\d.]+) mV/.exec(await each.innerText("#headline"))[1]);
      expect(Math.abs(millivolts / 1000 / potential - 1)).toBeLessThan(2e-5);
      await shows(each, "#numbers", "above");
    };
    await agrees(page);
    await page.locator("#figures .plot").first().press("ArrowLeft");
    await shows(page, "#readout", "A/m²");
    const link = await share(page);
    await page.reload();
    await agrees(page);
    const phone = await visit(link, 360);
    await agrees(phone);
    expect(await phone.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test("a mistake shows in place, completion mends it, and a long solve can be cancelled", async () => {
    const page = await visit(`${plain}#template=disk`);
    await solved(page);
    await typeAtEnd(page, "tempera");
    await page.keyboard.insertText("tre: 300 K");
    await shows(page, "#problem", '"temperature"');
    expect(await page.locator(".cm-lintRange-error").innerText()).toBe("temperatre");
    await page.keyboard.press("Shift+Home");
    await page.keyboard.type("temp");
    await page.getByRole("option", { name: "temperature" }).click();
    await page.keyboard.insertText("300 K\n");
    await solved(page);
    expect(await page.locator("#problem").isVisible()).toBe(false);

    const long = readFileSync(new URL("../../cases/templates/plates.yaml", import.meta.url), "utf8");
    await page.setInputFiles(
      "#picker",
      file("long.yaml", long.replace(/columns: \d+, rows: \d+/, "columns: 400, rows: 400")),
    );
    await shows(page, "#drawing", "400 × 400");
    await page.click("#cancel");
    await shows(page, "#status", "Cancelled");
    await page.goBack();
    await solved(page);
    await shows(page, ".cm-content", "temperature: 300 K");
  });

  test("a served case has its mesh, keeps names as text, and gives a report that opens offline", async () => {
    const page = await visit(await share(await solvedPage(withCase)));
    await shows(page, "#headline", "166.6");
    await shows(page, "#drawing", "<script>alert(1)");
    expect(await page.title()).toContain("<img src=x>");
    const everything = unzipSync(readFileSync(await download(page, "everything")));
    expect(Object.keys(everything)).toEqual(
      expect.arrayContaining(["report.html", "case/slab.yaml", "case/meshes/slab.msh"]),
    );
    const report = await visit(pathToFileURL(await download(page, "report")).href);
    await shows(report, "body", "<script>alert(1)</script>");
    expect(await report.locator("svg").count()).toBeGreaterThan(1);
  });

  async function solvedPage(url) {
    const page = await visit(url);
    await solved(page);
    return page;
  }

  test("a dropped mesh starts a case that outlives a reload, and a dropped spectrum is fitted", async () => {
    const page = await solvedPage(`${plain}#template=strip-line`);
    const dataTransfer = await page.evaluateHandle((mesh) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([mesh], "slab.msh"));
      return transfer;
    }, MESH);
    await page.dispatchEvent("main", "drop", { dataTransfer });
    await shows(page, "#headline", "250 mA");
    await page.reload();
    await shows(page, "#headline", "250 mA");

    const [resistance, capacitance] = [10, 1e-3];
    const rows = [1, 3, 10, 30, 100, 300, 1000].map((frequency) => {
      const wt = 2 * Math.PI * frequency * resistance * capacitance;
      return [frequency, 4 + resistance / (1 + wt * wt), (resistance * wt) / (1 + wt * wt)].join(";");
    });
    const spectrum = file("cell.csv", ["freq/Hz;Re(Z)/Ohm;-Im(Z)/Ohm", ...rows].join("\r\n"));
    const study = "study: { type: impedance, electrode: <script>alert(1)</script>, frequencies: [1, 10] }";
    await page.setInputFiles("#picker", [file("slab.yaml", SLAB + study), file("slab.msh", MESH), spectrum]);
    for (const name of ["Rct", "C"]) await page.getByRole("checkbox", { name, exact: true }).check();
    await page.click("#fit-start");
    await page.click("#fit-apply");
    await shows(page, ".cm-content", "{ Rct: 10 ohm m2, C: 1 mF/m2 }");
    expect(await page.locator("#fit-figures [data-name=residuals] svg").count()).toBe(1);
  });
});
