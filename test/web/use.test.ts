import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { line, svg } from "../io/drawing/shapes.ts";
import { tiff } from "../io/image/tiffs.ts";
import {
  answers,
  caseText,
  download,
  drop,
  file,
  noChromium,
  SLOW,
  share,
  shows,
  solved,
  typeAtEnd,
  useChromium,
} from "./chromium.ts";
import { install } from "./harness.ts";
import { BAR, barDrawing, MESH, SLAB, SPECTRUM } from "./samples.ts";

describe.skipIf(noChromium)("in Chromium", () => {
  const visit = useChromium();
  let installed: Awaited<ReturnType<typeof install>>;
  let home: string;

  beforeAll(async () => {
    installed = await install();
    writeFileSync(join(installed.folder, "bar.yaml"), BAR);
    home = await installed.serve("bar.yaml");
  });
  afterAll(() => installed?.remove());

  async function bar(options = {}) {
    const page = await visit(home, options);
    await answers(page, "250 mA");
    return page;
  }

  const box = (page, name) => page.getByRole("textbox", { name: `Value of ${name}` });
  /** The page's clock jumps, so that no test waits. */
  const pause = (page) =>
    page.evaluate(() => {
      const { now } = Date;
      Date.now = () => now() + 5000;
    });
  const state = (page) => page.getAttribute("#answer", "data-state");

  describe("the editor", () => {
    test("Enter completes an unfinished word, starts a line after a finished one, and indents after a key", async () => {
      const page = await bar();
      const { keyboard } = page;
      /** Types a word whose start brings up a list, and presses Enter once the rest has put the list away. */
      const finish = async (start, offered, rest) => {
        await keyboard.type(start);
        await shows(page, ".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)", offered);
        await keyboard.type(rest);
        await page.waitForSelector(".cm-tooltip-autocomplete", { state: "detached" });
        await keyboard.press("Enter");
      };
      await page.locator(".cm-content").press("ControlOrMeta+a");
      await keyboard.insertText(BAR.replace("  kappa:", "  cmax: 1\n  kappa:").replace(" { potential: 0 V }\n", "\n"));
      await box(page, "cmax").waitFor();
      await keyboard.press("Backspace");
      await keyboard.press("Enter");
      await keyboard.type("kinetics:\n");
      await finish("law: butler-v", "butler-volmer", "olmer");
      await finish("i0: 1 A/c", "cmax", "m2");
      await keyboard.type("alphaA: cma");
      await shows(page, ".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)", "cmax");
      // The list takes no key in its first moments.
      await pause(page);
      await keyboard.press("Enter");
      const added = "  right:\n    kinetics:\n      law: butler-volmer\n      i0: 1 A/cm2\n      alphaA: cmax";
      expect((await caseText(page)).slice(-added.length)).toBe(added);
    });

    test("a blank case can be written, named and downloaded, and a slip is shown at its line", async () => {
      const page = await bar();
      await page.click("#browse");
      await page.click("#blank");
      await shows(page, "#problem", "The case is empty");
      await typeAtEnd(page, BAR.replace("materials:", "materials"));
      await shows(page, "#problem", 'Line 10: This is not valid YAML: there is no colon after "materials"');
      await page.getByRole("textbox", { name: "Name of the case" }).fill("rig/2");
      await page.keyboard.press("Enter");
      await page.reload();
      await shows(page, "#problem", "Line 10");
      expect(basename(await download(page, installed.folder, "case"))).toBe("rig-2.yaml");
    });
  });

  describe("a parameter", () => {
    test("is taken from its box by Ctrl+Enter and Ctrl+S, in any unit, and no answer is current before that", async () => {
      const page = await bar();
      await box(page, "L").fill("5");
      expect(await state(page)).toBe("idle");
      await page.keyboard.press("Control+Enter");
      await answers(page, "200 mA");
      await box(page, "L").fill("200 cm");
      const [saved] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Control+s")]);
      expect(readFileSync(await saved.path(), "utf8")).toContain("{ value: 2 m,");
      await answers(page, "500 mA");
      await page.keyboard.press("Control+z");
      await answers(page, "200 mA");
    });

    test("beyond its bounds is refused with them, and can be corrected, also when the text has it", async () => {
      const page = await bar();
      await box(page, "L").fill("50");
      await page.keyboard.press("Control+Enter");
      await shows(page, ".slider .error", "L must be from 1 to 10 m");
      await shows(page, "#outdated span", "Out of date");
      expect([await state(page), await caseText(page)]).toEqual(["idle", BAR]);
      await page.keyboard.press("Escape");
      await answers(page, "250 mA");

      await drop(
        page,
        "far.yaml",
        BAR.replace("value: 4", "value: 40").replace("geometry", "  per: 1/kappa\ngeometry"),
      );
      await shows(page, "#problem", "outside its min and max");
      await box(page, "L").fill("8");
      await box(page, "kappa").fill("0");
      await page.keyboard.press("Enter");
      await shows(page, "#problem", "not finite");
      await box(page, "kappa").fill("2");
      await page.keyboard.press("Enter");
      await answers(page, "250 mA");
    });

    test("that is dragged with pauses comes back in one undo, by button or key", async () => {
      const page = await bar();
      const slider = page.getByRole("slider", { name: "L", exact: true });
      await page.waitForSelector("#drawing svg");
      const { x, y, width, height } = await slider.boundingBox();
      const drag = async (...shares) => {
        await page.mouse.move(x + shares[0] * width, y + height / 2);
        await page.mouse.down();
        for (const along of shares) {
          await page.mouse.move(x + along * width, y + height / 2);
          await pause(page);
        }
        await page.mouse.up();
      };
      await drag(0.7, 0.8, 0.9, 1);
      await answers(page, "100 mA");
      await drag(0.4, 0.2, 0);
      await answers(page, "1 A");
      // The drawing has changed its shape, and the slider has stayed where it was.
      expect((await slider.boundingBox()).y).toBe(y);
      await page.keyboard.press("Control+z");
      await answers(page, "100 mA");
      await page.getByRole("button", { name: "Undo" }).click();
      expect([await caseText(page), await page.isDisabled("#undo")]).toEqual([BAR, true]);
      await page.getByRole("button", { name: "Redo" }).click();
      await answers(page, "100 mA");
    });
  });

  describe("a dropped file", () => {
    test("with a gap gets a case that shows the fault, and whose electrodes are the anode and the cathode", async () => {
      const page = await bar();
      await drop(page, "cell.dxf", barDrawing(0.05, line([1, 2], [2, 3], "notes"), line([2, 3], [3, 2], "notes")));
      await shows(page, "#problem", "a gap of 50 mm");
      await shows(page, "#drawing", "loose end");
      const text = await caseText(page);
      expect(text).toContain('"anode": { potential: 1 V }\n  "cathode": { potential: 0 V }');
      await page.locator(".cm-content").press("ControlOrMeta+a");
      await page.keyboard.insertText(text.replace("geometry:", "geometry:\n  gap: 0.1\n  ignore: [notes]"));
      await answers(page, "250 mA");
    });

    test("that is a TIFF or a compressed drawing starts a case", async () => {
      const page = await bar();
      await page.setInputFiles("#picker", file("a.tif", tiff("bilevel")));
      await answers(page, "effective conductivity");
      await page.setInputFiles("#picker", file("a.svgz", gzipSync(svg('<rect width="8" height="1"/>'))));
      await answers(page, "125 mA");
    });

    test("opens while the case is not valid YAML, and a new version of a file gives a new answer", async () => {
      const page = await bar();
      await drop(page, "slab.yaml", `${SLAB}probes: [`);
      await shows(page, "#files", "meshes/slab.msh is missing");
      await drop(page, "cell.csv", SPECTRUM);
      await shows(page, "#data-name", "cell.csv");
      await drop(page, "slab.msh", MESH);
      await page.getByRole("button", { name: "Remove slab.msh" }).waitFor();
      await drop(page, "cell.dxf", barDrawing());
      await answers(page, "250 mA");
      await page.goBack();
      await shows(page, "#problem", "never closed");
      await typeAtEnd(page, "");
      await page.keyboard.press("Shift+Home");
      await page.keyboard.press("Delete");
      await answers(page, "166.6");
      await drop(page, "slab.msh", MESH.replace("2 4 0 0\n3 4 1 0", "2 8 0 0\n3 8 1 0"));
      await answers(page, "100 mA");
    });
  });

  describe("edits", () => {
    const rows = (page) => page.locator("#drafts li:not(.deleted) .about button").allTextContents();

    async function edited(title, page) {
      await drop(page, `${title}.yaml`, BAR.replace("Bar", title));
      await shows(page, ".cm-line", `title: ${title}`);
      await typeAtEnd(page, `# ${title} is edited`);
    }

    test("outlast any number of opened files, and a double-click on Delete takes one, which can be restored", async () => {
      const page = await bar();
      for (const title of ["first", "second"]) await edited(title, page);
      for (let k = 0; k < 42; k++) {
        await page.setInputFiles("#picker", file(`${k % 14}.yaml`, "title: ["));
        await page.waitForFunction((name) => document.querySelector("#case-name").value === name, `${k % 14}.yaml`);
      }
      await page.click("#browse");
      const kept = await rows(page);
      expect([kept.length, ...kept.slice(-2)]).toEqual([12, "second", "first"]);
      await page.getByRole("button", { name: /^Delete second/ }).dblclick();
      expect(await rows(page)).toEqual(kept.filter((title) => title !== "second"));
      await page.reload();
      await page.click("#browse");
      await page.click("#deleted summary");
      await page.getByRole("button", { name: /^Restore second/ }).click();
      await page.getByRole("button", { name: "second", exact: true }).click();
      await shows(page, ".cm-line", "# second is edited");
    });

    test("of one case in two tabs are both kept, and so is a case that another tab has erased", async () => {
      const one = await bar();
      await one.setInputFiles("#picker", [file("slab.yaml", SLAB), file("slab.msh", MESH)]);
      await answers(one, "166.6");
      const two = await visit(home, { beside: one });
      await two.click("#browse");
      await two.getByRole("button", { name: "<img src=x>", exact: true }).click();
      await answers(two, "166.6");
      await typeAtEnd(two, "# two");
      await one.waitForFunction(() => Object.values(localStorage).join().includes("# two"));
      await typeAtEnd(one, "# one");
      await shows(one, "#notice", "Another tab");
      await two.reload();
      await shows(two, ".cm-line", "# two");

      await two.waitForFunction(() => Object.values(localStorage).join().includes("# one"));
      await two.click("#browse");
      for (const k of [0, 1]) await two.locator("#drafts .delete").nth(k).click();
      await two.click("#deleted summary");
      await two.click("#erase");
      await one.waitForFunction(() => localStorage.length === 0);
      await typeAtEnd(one, " again");
      await expect.poll(() => one.evaluate(warnsOnLeaving), SLOW).toBe(false);
      await one.reload();
      await answers(one, "166.6");
      await shows(one, ".cm-line", "# one again");
    });

    const warnsOnLeaving = () => !dispatchEvent(new Event("beforeunload", { cancelable: true }));

    test("that the browser has no room for are warned of, outlast another case, and are stored once there is room", async () => {
      const page = await bar();
      await page.evaluate(() => {
        for (let size = 2 ** 23; size >= 1; size /= 2) {
          try {
            localStorage.filler = (localStorage.filler ?? "") + "x".repeat(size);
          } catch {
            // The next piece is half as long.
          }
        }
      });
      await typeAtEnd(page, "# precious");
      await shows(page, "#unstored", "no room");
      await edited("other", page);
      expect([await page.isVisible("#unstored"), await page.evaluate(warnsOnLeaving)]).toEqual([true, true]);
      await page.goBack();
      await shows(page, ".cm-line", "# precious");
      await page.evaluate(() => localStorage.removeItem("filler"));
      await typeAtEnd(page, "!");
      await page.waitForSelector("#unstored", { state: "hidden" });
      await page.reload();
      await shows(page, ".cm-line", "# precious!");
      await page.click("#browse");
      expect(await rows(page)).toEqual(["Bar", "other"]);
    });

    test("that version 0.1.0 stored open whole, beside a damaged one, and are never dropped", async () => {
      const page = await bar();
      await page.evaluate(
        async ([text, mesh]) => {
          for (let k = 0; k < 45; k++) {
            const files = k === 0 ? [{ name: "slab.msh", id: "7-8-9" }] : [];
            const draft = { id: `1-2-${k}`, name: `old${k}.yaml`, text, files, time: 1e12 + k };
            localStorage.setItem(`galvafem.draft.${draft.id}`, JSON.stringify(draft));
          }
          localStorage.setItem("galvafem.draft.damaged", "{");
          const opening = indexedDB.open("galvafem", 1);
          opening.onupgradeneeded = () => opening.result.createObjectStore("files").put(new Blob([mesh]), "7-8-9");
          await new Promise((onsuccess) => Object.assign(opening, { onsuccess }));
        },
        [SLAB, MESH],
      );
      await edited("new", page);
      await page.click("#browse");
      expect(await rows(page)).toHaveLength(46);
      await page.locator("#drafts .about button").last().click();
      await answers(page, "166.6");
    });
  });

  test("an unknown template is named, and so is a file that a link lacks, at both its ends", async () => {
    const page = await visit(`${home}#template=hul-cell`);
    await shows(page, "#notice", 'There is no template "hul-cell". Did you mean "hull-cell"?');
    await drop(page, "slab.yaml", SLAB);
    await shows(page, "#files", "is missing");
    const link = await share(page);
    expect(await page.textContent("#share-missing")).toContain("This link lacks meshes/slab.msh");
    await page.goto(link);
    await shows(page, "#notice", "This link lacks meshes/slab.msh");
  });

  test("on a phone a mistake's reason is in sight, a readout goes on scrolling, and labels stand out in the dark", async () => {
    const page = await bar({ width: 390, height: 700, hasTouch: true, colorScheme: "dark" });
    const contrasts = await page.locator("#drawing text[fill]").evaluateAll((labels) => {
      const pen = new OffscreenCanvas(1, 1).getContext("2d");
      const luminance = (colour) => {
        pen.fillStyle = colour;
        pen.fillRect(0, 0, 1, 1);
        const [r, g, b] = [...pen.getImageData(0, 0, 1, 1).data].map((part) => ((part / 255 + 0.055) / 1.055) ** 2.4);
        return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
      };
      const paper = luminance(getComputedStyle(document.querySelector("#side")).backgroundColor);
      return labels.map((label) => luminance(getComputedStyle(label).fill) / paper);
    });
    // The least that the Web Content Accessibility Guidelines allow for small text.
    expect(contrasts.map((contrast) => contrast > 4.5)).toEqual([true, true]);

    const map = page.locator("#figures .plot").first();
    await map.scrollIntoViewIfNeeded();
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    await map.tap();
    await shows(page, "#readout", "V");
    await page.evaluate(() => scrollBy(0, 60));
    await page.waitForSelector("#readout", { state: "hidden" });

    await box(page, "kappa").fill("-1");
    await page.keyboard.press("Enter");
    await shows(page, "#problem", "Line 10");
    const { y, height } = await page.locator("#problem").boundingBox();
    expect([y >= 0, y + height <= 700.5, await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([
      true,
      true,
      390,
    ]);
    await page.click("#undo");
    await solved(page);
  });
});
