/**
 * Times a sweep of the disk on one thread and on two, and compares the peak memory of 100 runs and of 10,000.
 *
 *   npm run bench -- sweep
 *   npx tsx bench/sweep.ts [FOLDER]   with a build that is already in dist/ or FOLDER
 */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const program = resolve(process.argv[2] ?? fileURLToPath(new URL("../dist", import.meta.url)), "galvafem.js");
const file = fileURLToPath(new URL("../cases/disk/case.yaml", import.meta.url));
const REPORT_USE = "data:text/javascript,process.on('exit',()=>console.error(JSON.stringify(process.resourceUsage())))";

function sweep(runs: number, jobs: number, tolerance: number): { s: number; "CPU s": number; MB: number } {
  const out = mkdtempSync(join(tmpdir(), "galvafem-"));
  const words = ["sweep", file, "--vary", `r0=1mm:5mm:${runs}`, "--jobs", `${jobs}`, "--tolerance", `${tolerance}`];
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

const [one, two] = [1, 2].map((jobs) => sweep(1000, jobs, 1e-6));
console.table({ "1000 runs, one thread": one, "1000 runs, two threads": two });
console.log(`Two threads are ${(one.s / two.s).toFixed(2)} times as fast. Aim: 1.7.`);

const [few, many] = [100, 10_000].map((runs) => sweep(runs, 2, 1e-3));
console.table({ "100 runs": few, "10,000 runs": many });
console.log(`10,000 runs take ${(many.MB / few.MB).toFixed(2)} times the memory of 100. Aim: about the same.`);
