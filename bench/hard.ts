/**
 * Runs each cell of bench/hard/ as a process of the built command, in turns with the disk template.
 *
 *   npm run bench -- hard [FOLDER]   with the build in dist/ or FOLDER
 */
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { errorOf, fileOf, HARD_CELLS } from "../test/reference/hard-cells.ts";
import { median } from "./median.ts";

const ROUNDS = 3;
const command = resolve(process.argv[2] ?? fileURLToPath(new URL("../dist", import.meta.url)), "galvafem.js");
const ONE_DIMENSIONAL = /^(buffer|buffer-migration|carbonate|crevice|salt-depletion|salt-stagnation)$/;
const REPORT = 'data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))';

function run(file: URL): {
  wall: number;
  processor: number;
  megabytes: number;
  result: { errorEstimate: number; unknowns: number };
} {
  const started = performance.now();
  const words = ["--import", REPORT, command, "run", fileURLToPath(file), "--json"];
  const { stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8" });
  const wall = (performance.now() - started) / 1000;
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split("\n").at(-1) ?? "");
  return { wall, processor: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024, result: JSON.parse(stdout) };
}

const round = (value: number): number => Number(value.toPrecision(2));
const rows = Object.keys(HARD_CELLS).map((name) => {
  const pairs = Array.from({ length: ROUNDS }, () =>
    [new URL("../cases/templates/disk.yaml", import.meta.url), fileOf(name)].map(run),
  );
  const [disk, own] = [0, 1].map(
    (k) => (key: "wall" | "processor" | "megabytes") => median(pairs.map((pair) => pair[k][key])),
  );
  const { result } = pairs[0][1];
  const error = errorOf(name, result);
  if (!(error <= result.errorEstimate)) process.exitCode = 1;
  const row = {
    s: round(own("wall")),
    disks: round(own("wall") / disk("wall")),
    "by processor": round(own("processor") / disk("processor")),
    aim: ONE_DIMENSIONAL.test(name) ? 6 : 20,
    MB: Math.round(own("megabytes")),
    unknowns: result.unknowns,
    estimate: round(result.errorEstimate),
    error: round(error),
  };
  return [name, row];
});
console.table(Object.fromEntries(rows));
console.log("The aim is in runs of the disk template. Each cell should also need at most 300 MB.");
