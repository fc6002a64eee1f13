/**
 * Times a sweep of the disk on one thread and on two, and compares the peak memory of 100 runs and of 10,000 of a slab.
 *
 *   npm run bench -- sweep [FOLDER]   with the build in dist/ or FOLDER
 */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const program = resolve(process.argv[2] ?? fileURLToPath(new URL("../dist", import.meta.url)), "galvafem.js");
const DISK = readFileSync(new URL("../cases/benchmarks/disk/case.yaml", import.meta.url), "utf8");
const SLAB = `parameters: { r0: 1 mm }
geometry:
  unit: mm
  regions: { bath: { outline: [[0, 0], [r0, 0], { to: [r0, 1], name: b }, [0, 1], { to: [0, 0], name: a }] } }
materials: { bath: { conductivity: 1 } }
electrodes: { a: { potential: 1 }, b: { potential: 0 } }`;
const REPORT_USE = "data:text/javascript,process.on('exit',()=>console.error(JSON.stringify(process.resourceUsage())))";

function sweep(source: string, runs: number, jobs: number): { s: number; "CPU s": number; MB: number } {
  const out = mkdtempSync(join(tmpdir(), "galvafem-"));
  const file = join(out, "case.yaml");
  writeFileSync(file, source);
  const words = ["sweep", file, "--vary", `r0=1mm:5mm:${runs}`, "--jobs", `${jobs}`];
  const started = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--import", REPORT_USE, program, ...words, "--out", out], {
    encoding: "utf8",
  });
  const seconds = (performance.now() - started) / 1000;
  rmSync(out, { recursive: true });
  if (status !== 0) throw new Error(stderr);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split("\n").at(-1) ?? "");
  const cpu = (userCPUTime + systemCPUTime) / 1e6;
  return { s: Number(seconds.toFixed(1)), "CPU s": Number(cpu.toFixed(1)), MB: Math.round(maxRSS / 1024) };
}

const [one, two] = [1, 2].map((jobs) => sweep(DISK, 1000, jobs));
console.table({ "1000 runs, one thread": one, "1000 runs, two threads": two });
console.log(`Two threads are ${(one.s / two.s).toFixed(2)} times as fast. Aim: 1.7.`);

const [few, some, many] = [100, 1000, 10_000].map((runs) => sweep(SLAB, runs, 2));
console.table({ "100 runs": few, "1000 runs": some, "10,000 runs": many });
console.log(`10,000 runs take ${(many.MB / few.MB).toFixed(2)} times the memory of 100. Aim: about the same.`);
