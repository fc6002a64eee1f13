import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import disk from "../../cases/benchmarks/disk/case.yaml";
import { copyCommand } from "../built.ts";

const folder = mkdtempSync(join(tmpdir(), "galvafem-"));
const program = join(folder, "bin", "galvafem.js");
const write = (name, text) => writeFileSync(join(folder, name), text);
const piped = (input, ...words) =>
  spawnSync(process.execPath, [program, ...words], { cwd: folder, input, encoding: "utf8" });
const start = (...words) => spawn(process.execPath, [program, "batch", ...words], { cwd: folder });

const SLAB = `geometry: { layers: [{ name: bath, thickness: 1 mm }] }
materials: { bath: { conductivity: 1 } }
electrodes: { left: { current: { file: drive.csv } }, right: { potential: 0 } }
study: { type: transient, times: [1] }`;

beforeAll(async () => {
  await copyCommand(join(folder, "bin"));
  write("package.json", '{ "type": "module" }');
  write("disk.yaml", disk);
  write("drive.csv", "time (s),current (A)\n0,0\n2,4\n");
  mkdirSync(join(folder, "other"));
  write("other/drive.csv", "time (s),current (A)\n0,0\n2,6\n");
  write("other/slab.yaml", SLAB);
});
afterAll(() => rmSync(folder, { recursive: true }));

describe("a dash for the case", () => {
  test("gives what the file gives, from YAML or JSON", () => {
    const { stdout } = piped("", "run", "disk.yaml", "--json");
    expect(JSON.parse(stdout).format).toBe(1);
    for (const text of [disk, JSON.stringify(parse(disk))])
      expect(piped(text, "run", "-", "--json").stdout).toBe(stdout);
  });

  test("names the line and column of a mistake, and refuses an empty input", () => {
    const { status, stderr } = piped("title: a\ngeometry: { layer: [] }\n", "run", "-");
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: <stdin>:2:13: geometry.layer: /)]);
    expect(piped("", "run", "-").stderr).toMatch(/^error: <stdin>: The case is empty/);
  });

  test("finds files from the working folder, and keeps the text in a report", () => {
    const { stdout } = piped(SLAB, "run", "-", "--json", "--out", "report");
    expect(JSON.parse(stdout).electrodes.left.current[0]).toBeCloseTo(2, 9);
    const origin = readFileSync(join(folder, "report", "origin.txt"), "utf8");
    for (const part of ["from <stdin>", SLAB]) expect(origin).toContain(part);
  });

  test("serves inspect, and a sweep on threads", () => {
    expect(JSON.parse(piped(disk, "inspect", "-", "--json").stdout).kind).toBe("cell");
    const { runs } = JSON.parse(piped(disk, "sweep", "-", "--vary", "r0=1mm,2mm", "-j", "2", "--json").stdout);
    expect(runs[0].result.electrodes.disk.potential / runs[1].result.electrodes.disk.potential).toBeCloseTo(2, 3);
  });
});

describe("batch", () => {
  test("answers a whole case as run does, whatever ends the lines", () => {
    const line = JSON.stringify(parse(disk));
    const { status, stdout, stderr } = piped(`\uFEFF${line}\r\n\r\n  \nnonsense\n${line}`, "batch");
    expect([status, stderr]).toEqual([0, ""]);
    const answers = stdout.split("\n").map((each) => each && JSON.parse(each));
    expect(answers).toHaveLength(4);
    expect(answers[0]).toEqual(JSON.parse(piped("", "run", "disk.yaml", "--json").stdout));
    expect(answers[1].error).toMatch(/^<stdin>:4: Expected a JSON object/);
    expect(answers[2].electrodes.disk.potential).toBeCloseTo(answers[0].electrodes.disk.potential, 12);
  });

  test("answers each line before the next is sent, and sees a file that is written anew", async () => {
    const child = start();
    const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
    const ask = async (line) => {
      child.stdin.write(`${JSON.stringify(line)}\n`);
      return JSON.parse((await answers.next()).value).electrodes.left;
    };
    expect((await ask(parse(SLAB))).current[0]).toBeCloseTo(2, 9);
    expect((await ask({ case: "other/slab.yaml" })).potential[0]).toBeCloseTo(3e-3, 9);
    write("other/slab.yaml", SLAB.replace("1 mm", "2 mm"));
    expect((await ask({ case: "other/slab.yaml" })).potential[0]).toBeCloseTo(6e-3, 9);
    child.stdin.end();
    expect(await once(child, "close")).toEqual([0, null]);
  });

  test("ends quietly when its reader has gone", async () => {
    const child = start("disk.yaml");
    let stderr = "";
    child.stderr.on("data", (text) => {
      stderr += text;
    });
    child.stdout.destroy();
    child.stdin.write("{}\n");
    expect([await once(child, "close"), stderr]).toEqual([[0, null], ""]);
  });

  test("refuses a case that it cannot read before it takes a line", () => {
    const { status, stdout, stderr } = piped("{}\n", "batch", "lost.yaml");
    expect([status, stdout, stderr]).toEqual([
      2,
      "",
      expect.stringMatching(/^error: lost.yaml: There is no such file/),
    ]);
  });
});
