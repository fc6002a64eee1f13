/**
 * Times the disk's primary resistance to 1e-6, warm and as a whole process. It measures the built package.
 *
 *   npm run bench -- disk [FOLDER]   with the build in dist/ or FOLDER
 */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type * as Library from "../api/index.ts";
import { edited } from "../cases/benchmarks/benchmark.ts";
import { DISK } from "../cases/benchmarks/disk/scales.ts";
import { median } from "./median.ts";

const TOLERANCE = 1e-6;
const built = resolve(process.argv[2] ?? fileURLToPath(new URL("../dist", import.meta.url)));
const file = fileURLToPath(new URL("../cases/benchmarks/disk/case.yaml", import.meta.url));
const { parseCase, solve }: typeof Library = await import(pathToFileURL(resolve(built, "index.js")).href);

function warm(source: string): Record<string, number> {
  const runs = Array.from({ length: 40 }, (_, k) => {
    // A new radius each time, so that nothing is kept from the solve before.
    const r0 = DISK.radius * (1 + k / 100);
    const started = performance.now();
    const result = solve(parseCase(source), { set: { r0 }, tolerance: TOLERANCE });
    const ms = performance.now() - started;
    if (result.study !== "steady" || !("electrodes" in result)) throw new Error("The disk is a steady cell.");
    const resistance = Number(result.electrodes.disk.potential) / DISK.current;
    return { ms, unknowns: result.unknowns, error: Math.abs(4 * DISK.conductivity * r0 * resistance - 1) };
  }).slice(15);
  return {
    ms: Number(median(runs.map(({ ms }) => ms)).toFixed(1)),
    unknowns: median(runs.map(({ unknowns }) => unknowns)),
    error: Number(Math.max(...runs.map(({ error }) => error)).toPrecision(2)),
  };
}

const REPORT_MEMORY = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

function wholeProcess(...words: string[]): Record<string, number> {
  const runs = Array.from({ length: 9 }, () => {
    const started = performance.now();
    const { status, stderr } = spawnSync(process.execPath, words, { encoding: "utf8" });
    if (status !== 0) throw new Error(stderr);
    return performance.now() - started;
  });
  const { stderr } = spawnSync(process.execPath, ["--import", REPORT_MEMORY, ...words], { encoding: "utf8" });
  return { ms: Math.round(median(runs)), MB: Math.round(Number(stderr.trim().split("\n").at(-1)) / 1024) };
}

const source = readFileSync(file, "utf8");
console.table({
  "warm, resistance alone": warm(edited(source, { probes: undefined })),
  "warm, with three probes": warm(edited(source, {})),
  "galvafem run": wholeProcess(resolve(built, "galvafem.js"), "run", file, "--tolerance", String(TOLERANCE)),
  "node alone": wholeProcess("--eval", ""),
});
console.log("Aims: 50 ms warm; 300 ms and 150 MB as a whole process.");
