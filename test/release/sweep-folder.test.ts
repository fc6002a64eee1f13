import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { printMessage, printText } from "../../cli/output.ts";
import { sweepCommand } from "../../cli/sweep.ts";
import { sweepFile } from "../../node/index.ts";

vi.mock("../../cli/output.ts", async (original) => ({
  ...(await original()),
  printMessage: vi.fn(),
  printText: vi.fn(),
}));
vi.mock("../../package.json", () => ({ default: { version: "9.8.7" } }));

/** As the command at the top of the stored case gives them. */
const FLAGS = { vary: ["kappa=-1,2", "E=1V:2V:2"], set: { d: "2cm" }, tolerance: 1e-6, sensitivities: ["E"], jobs: 1 };
const OPTIONS = { ...FLAGS, vary: { kappa: ["-1", "2"], E: [{ from: "1V", to: "2V", count: "2", log: false }] } };
const NOTICE = /runs that galvafem 0\.1\.0 solved.*This is galvafem 9\.8\.7/;

let folder: string;
const at = (name) => join(folder, name);
const read = (name) => readFileSync(at(name), "utf8");
const resume = (options = {}) => sweepFile(at("cell.yaml"), { ...OPTIONS, out: at("runs"), ...options });

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "galvafem-"));
  cpSync(new URL("stored/sweep", import.meta.url), folder, { recursive: true });
});
afterEach(() => {
  process.exitCode = undefined;
  rmSync(folder, { recursive: true });
});

test("the command opens the first release's folder, solves nothing, and gives a notice", async () => {
  const before = read("runs/runs.jsonl");
  await sweepCommand(at("cell.yaml"), { ...FLAGS, out: at("runs"), json: true });
  const { runs, notice } = JSON.parse(printText.mock.calls.join(""));
  expect(printMessage.mock.calls.join("")).toMatch(NOTICE);
  expect(notice).toMatch(NOTICE);
  expect(runs.map(({ result }) => result?.electrodes.we.current.toFixed(9))).toEqual([
    undefined,
    undefined,
    "0.020000000",
    "0.040000000",
  ]);
  expect(runs[2].result.model).toBe("cell");
  expect(read("runs/runs.jsonl")).toBe(before);
  expect(read("runs/sweep.html")).toMatch(NOTICE);
});

test("it resumes, and records which version solved the rest", async () => {
  const kept = read("runs/runs.jsonl").split("\n").slice(0, 4);
  writeFileSync(at("runs/runs.jsonl"), `${kept.join("\n")}\n`);
  for (const _ of ["resumed", "opened again"]) {
    const { runs, notice } = await resume();
    expect(notice).toMatch(NOTICE);
    expect(runs[3].result.electrodes.we.current).toBeCloseTo(0.04, 8);
    const lines = read("runs/runs.jsonl").trimEnd().split("\n");
    expect(lines.slice(0, 4)).toEqual(kept);
    expect(lines.slice(4).map((line) => JSON.parse(line))).toMatchObject([{ version: "9.8.7" }, { run: 4 }]);
  }
  expect(read("runs/sweep.csv").trimEnd().split("\n")).toHaveLength(5);
});

test("a folder of this version gives no notice", async () => {
  for (const _ of ["written", "opened"]) expect(await resume({ out: at("new") })).not.toHaveProperty("notice");
});

test("an old folder of another sweep is still refused", async () => {
  await expect(resume({ set: { d: "3cm" } })).rejects.toThrow(/another sweep/);
  writeFileSync(at("curve.csv"), read("curve.csv").replace("3,600", "3,700"));
  await expect(resume()).rejects.toThrow(/another sweep/);
});
