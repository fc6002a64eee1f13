/**
 * Runs each benchmark in a process of its own, so that none warms up the next.
 *
 *   npm run bench              all of them, after a build
 *   npm run bench -- disk      those that are named
 *   npm run bench -- soak 500  one, with its own arguments
 */
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const BENCHMARKS = [
  "disk",
  "dynamic",
  "estimates",
  "figures",
  "pore",
  "voltammetry",
  "plates",
  "strip-line",
  "cholesky",
  "multigrid",
  "image",
  "kernel",
  "peaks",
  "mesher",
  "slopes",
  "measurement",
  "fit",
  "sweep",
  "workbench",
  "limits",
  "scaling",
];

const hooks = new URL("../scripts/wasm/register.ts", import.meta.url).href;
const words = process.argv.slice(2);
const names = words.filter((word) => /^[a-z]/.test(word));
const own = words.filter((word) => !names.includes(word));
for (const name of names.length > 0 ? names : BENCHMARKS) {
  console.log(`\n== ${name}`);
  const script = fileURLToPath(new URL(`${name}.ts`, import.meta.url));
  const { status } = spawnSync(process.execPath, ["--import", "tsx", "--import", hooks, script, ...own], {
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}
