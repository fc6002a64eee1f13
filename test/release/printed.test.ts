/**
 * Each `text` block of the manual shows what the block before it prints. This runs them, and compares each page with
 * itself as it should now read, so `npx vitest run printed -u` refreshes the pages.
 */
import { spawnSync } from "node:child_process";
import { appendFileSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { copyCommand } from "../built.ts";
import { BLOCKS, commandsIn, ROOT, read, TUTORIAL } from "./manual.ts";
import { samePrint } from "./printed.ts";

const top = mkdtempSync(join(tmpdir(), "galvafem-printed-"));

beforeAll(async () => {
  await copyCommand(join(top, "bin"));
  writeFileSync(join(top, "package.json"), '{ "type": "module" }');
});
afterAll(() => rmSync(top, { recursive: true }));

/** What the last command prints. The note of its output may choose `stderr`, and expect a `status=N` other than 0. */
function runCommands(code, note, cwd) {
  // The server runs until it is stopped, and has tests of its own.
  const calls = commandsIn(code).filter(([name]) => name !== "serve");
  let printed = "";
  for (const words of calls) {
    const program = join(top, "bin", "galvafem.js");
    const { status, stdout, stderr } = spawnSync(process.execPath, [program, ...words], { cwd, encoding: "utf8" });
    const expected = words === calls.at(-1) ? Number(/status=(\d)/.exec(note)?.[1] ?? 0) : 0;
    expect(status, `galvafem ${words.join(" ")}\n${stderr}`).toBe(expected);
    // Only a slow machine reports its progress.
    printed = note.includes("stderr") ? stderr.replace(/^progress:.*\n/gm, "") : stdout;
  }
  return printed;
}

/** What a script gives to `console.log`. */
async function runScript(code, file) {
  const capture = `import { format } from "node:util";
    export let printed = "";
    const console = { log: (...values) => (printed += format(...values) + "\\n") };`;
  writeFileSync(file, `${capture}\n${code}`);
  return (await import(file)).printed;
}

const pages = new Set(BLOCKS.filter(({ language }) => language === "text").map(({ page }) => page));

test.each([...pages])("%s shows what is printed", async (page) => {
  const folder = mkdtempSync(join(top, "page-"));
  const blocks = BLOCKS.filter((block) => block.page === page);
  const original = read(page);
  let [refreshed, copied] = ["", 0];
  for (const [k, { language, note, code, place, output }] of blocks.entries()) {
    const [action, file] = note.split("=");
    if (action === "file" || action === "append")
      (action === "file" ? writeFileSync : appendFileSync)(join(folder, file), code);
    if (language === "text") expect(blocks[k - 1]?.output, `${place} must follow an sh or ts block`).toBeDefined();
    // The tutorial is one session, whose steps build on one another.
    if (!output && page === TUTORIAL && language === "sh") runCommands(code, "", folder);
    if (!output) continue;
    const printed =
      language === "sh" ? runCommands(code, output.note, folder) : await runScript(code, join(folder, `${k}.ts`));
    expect(printed.trim(), `${place} prints nothing`).not.toBe("");
    if (samePrint(output.code, printed)) continue;
    refreshed += original.slice(copied, output.start) + printed;
    copied = output.start + output.code.length;
  }
  if (page === TUTORIAL)
    for (const file of ["results/report.html", "fitted/fit.html"]) expect(existsSync(join(folder, file))).toBe(true);
  await expect(refreshed + original.slice(copied)).toMatchFileSnapshot(join(ROOT, page));
});

test("no block escapes the check by having another language, or none", () => {
  // These two would need interpreters that nothing else does.
  const isForeign = (language, page) => page === "docs/how-to/python.md" && ["python", "matlab"].includes(language);
  const others = BLOCKS.filter(
    ({ language, page }) => !(["sh", "ts", "yaml", "csv", "text"].includes(language) || isForeign(language, page)),
  );
  expect(others.map(({ place }) => place)).toEqual([]);
});

test.each([
  ["disk  87.2107 mV", "disk 87.2108 mV", true],
  ["87.21 mV", "87.2099 mV", true],
  ["error 2.1e-7", "error 2.2e-7", true],
  ["87.2107 mV", "87.2109 mV", false],
  ["87.2107 mV", "87.21074 mV", false],
  ["87.2107 mV", "-87.2107 mV", false],
  ["87.2107 mV", "87.2107 µV", false],
  ["error 2.1e-7", "error 2.3e-7", false],
  ["error 2.1e-7", "error 2.1e-6", false],
  ["1 mA", "1.1 mA", false],
  ["1850 unknowns", "1851 unknowns", false],
  ["disk 1 mA", "disk 1 mA\nring 0 A", false],
])("%j and %j are the same print: %s", (shown, printed, same) => {
  expect([samePrint(shown, printed), samePrint(printed, shown)]).toEqual([same, same]);
});
