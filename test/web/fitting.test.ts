import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { caseText, download, drop, file, noChromium, shows, solved, useChromium } from "./chromium.ts";
import { install } from "./harness.ts";
import { MESH, SLAB, SPECTRUM, spectrumOf } from "./samples.ts";

/** The slab, with a conductivity to vary, and with its mesh outside its own folder. */
const CASE = SLAB.replace("meshes/", "../meshes/")
  .replace("conductivity: 1", "conductivity: kappa")
  .replace("Rct: 2", "kappa: 1 S/m, Rct: 2");

describe.skipIf(noChromium)("fitting and downloads in Chromium", () => {
  const visit = useChromium();
  let installed: Awaited<ReturnType<typeof install>>;
  let home: string;

  beforeAll(async () => {
    installed = await install();
    home = `${await installed.serve()}#template=blank`;
  });
  afterAll(() => installed?.remove());

  async function opened(...files) {
    const page = await visit(home);
    await shows(page, "#problem", "empty");
    await page.setInputFiles("#picker", files);
    return page;
  }
  const slab = (...data) => opened(file("slab.yaml", CASE), file("slab.msh", MESH), ...data);
  const tick = (page, name) => page.getByRole("checkbox", { name, exact: true }).check();
  const status = (page, text) => shows(page, "#fit-status", text);

  async function runFit(page) {
    await page.click("#fit-start");
    await page.waitForSelector("#fit-start:enabled ~ #fit-apply:visible");
  }

  async function saved(page, button) {
    const [event] = await Promise.all([page.waitForEvent("download"), button.click()]);
    return readFileSync(await event.path());
  }

  /** Unpacks an archive where none of its inputs are, and runs commands there. */
  function unpacked(bytes) {
    const folder = mkdtempSync(join(installed.folder, "zip-"));
    for (const [name, content] of Object.entries(unzipSync(bytes))) {
      expect(name).not.toMatch(/^\/|\.\./);
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    const read = (name) => readFileSync(join(folder, name), "utf8");
    const run = (command = read("README.txt").trimEnd().split("\n").at(-1)) => {
      const words = command.match(/'[^']*'|\S+/g).map((word) => word.replace(/^'|'$/g, ""));
      const { stdout, stderr, status } = installed.runIn(folder, ...words.slice(1), "--json");
      expect(status, stderr).toBe(0);
      return JSON.parse(stdout);
    };
    return { read, run };
  }

  test("a fit is out of date once the case changes or its Apply is undone", async () => {
    const page = await slab(file("cell.csv", SPECTRUM));
    for (const name of ["Rct", "C"]) await tick(page, name);
    await runFit(page);
    await page.click("#fit-apply");
    await status(page, "The case now has the fitted values");
    await page.locator(".cm-content").press("ControlOrMeta+z");
    await status(page, "out of date: the case no longer has the fitted values");
    await page.click("#fit-apply");
    await status(page, "The case now has the fitted values");

    const box = page.getByRole("textbox", { name: "Value of kappa" });
    for (const value of ["Rct", "kappa"]) await page.getByRole("textbox", { name: `Value of ${value}` }).fill("5");
    await box.press("Enter");
    await status(page, "out of date: the case has changed");
    await page.click("#fit-apply");
    await status(page, "out of date: the case has changed");
    expect(await caseText(page)).toContain("kappa: 5 S/m, Rct: 5 ohm m2");
    expect(await page.locator("#fit-numbers.stale").count()).toBe(1);
  });

  test("a range is plain to see while it is folded away, and another file resets it", async () => {
    const page = await slab(file("cell.csv", SPECTRUM));
    for (const name of ["Rct", "C"]) await tick(page, name);
    await page.click("#fit-form summary");
    await page.fill("#fit-form [name=to]", "30 Hz");
    await page.click("#fit-form summary");
    await shows(page, "#fit-set", "to 30 Hz");
    await runFit(page);
    await shows(page, "#fit-numbers", "at 4 points");

    await drop(page, "other.csv", spectrumOf(4, 20));
    await shows(page, "#data-name", "other.csv");
    await page.waitForSelector("#fit-figures [data-name=nyquist]");
    expect([await page.inputValue("#fit-form [name=to]"), await page.textContent("#fit-set")]).toEqual(["", ""]);
    await runFit(page);
    await shows(page, "#fit-numbers", "at 7 points");
  });

  test("two spectra are fitted together, and the download repeats the fit", async () => {
    const page = await slab(file("weak acid.csv", SPECTRUM), file("strong.csv", spectrumOf(2, 20)));
    for (const name of ["C", "Rct is fitted for each", "kappa is given for each"]) await tick(page, name);
    await page.getByRole("textbox", { name: "kappa for weak acid.csv" }).fill("1");
    await page.click("#fit-start");
    await shows(page, "#fit-failure", "no value of kappa for strong.csv");
    await page.keyboard.insertText("20 mS/cm");
    await runFit(page);
    await shows(page, "#fit-numbers tr", /Rct\[2\]\s*20 ohm m2/);
    await page.click("#fit-apply");
    await status(page, "the fitted values for weak acid.csv");
    expect(await caseText(page)).toContain("kappa: 1 S/m, Rct: 10 ohm m2, C: 1 mF/m2");

    const { read, run } = unpacked(await saved(page, page.locator("#fit-save")));
    expect(Object.values(run().parameters).map(({ value }) => Number(value.toPrecision(5)))).toEqual([1e-3, 10, 20]);
    expect(run("galvafem run fitted-2.yaml").electrodes["=1+1"].current).toBeCloseTo(-1 / 22, 6);
    for (const part of ["slab.yaml", "weak acid.csv", "1 m deep", "Rct: 2 ohm m2"])
      expect(read("fit.html")).toContain(part);
    const figure = await saved(page, page.locator("#fit-figures [data-name=fit] button"));
    expect(String(figure)).toMatch(/<desc>Fitted by galvafem \S+ from slab.yaml.*strong.csv.*Rct\[2\].*<\/desc>/s);
  });

  test("the archive of a run holds its mesh, its measured curve and its measured drive, wherever they lay", async () => {
    const text = `geometry: { file: ../meshes/slab.msh }
materials: { "*": { conductivity: 1 } }
electrodes:
  <script>alert(1)</script>:
    current: { file: "..\\\\logs\\\\drive.csv" }
    kinetics: { law: table, file: /lab/curve.csv }
  =1+1: { potential: 0 V }
study: { type: transient, times: [0.5, 1] }
`;
    const page = await opened(
      file("far.yaml", text),
      file("slab.msh", MESH),
      file("drive.csv", "time (s),current (A)\n0,0\n1,1\n2,2\n"),
      file("curve.csv", "potential (V),current density (A/m2)\n-4,-2\n-2,-1\n0,0\n2,1\n4,2\n"),
    );
    await solved(page);
    const { read, run } = unpacked(readFileSync(await download(page, installed.folder, "everything")));
    const [driven] = Object.values(run().electrodes);
    expect(driven.potential).toEqual([3, 6].map((volts) => expect.closeTo(volts, 3)));
    expect(read("origin.txt")).toMatch(
      /Solved by galvafem \S+ from far.yaml.*1 m deep.*estimated relative error.*curve.csv/s,
    );
    const figure = await saved(page, page.locator("#answer [data-name=current] button"));
    expect(String(figure)).toMatch(/<desc>Solved by galvafem.*&#60;script&#62;.*<\/desc>/s);
  });
});
