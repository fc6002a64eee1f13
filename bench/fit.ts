/**
 * Fits conductivity, capacitance and exchange current density to the disk's exact spectrum with 1 % noise, from starts
 * ten times off. It times the fits, counts the intervals that hold the truth, and fits a Randles circuit to the same data.
 *
 *   npm run bench -- fit [TRIALS] [FOLDER]   with the build in dist/ or FOLDER
 */
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type * as Library from "../api/index.ts";
import { median } from "./median.ts";
import { DISK_CASE, diskSpectrum, FREE, farStart, RADIUS, TRUTH } from "./noisy-disk.ts";

const trials = Number(process.argv[2] ?? 200);
const built = resolve(process.argv[3] ?? fileURLToPath(new URL("../dist", import.meta.url)));
const library: typeof Library = await import(pathToFileURL(resolve(built, "index.js")).href);

/** A slab of the disk's area and primary resistance is exactly the circuit Rs + (Rct ∥ C), in the same parameters. */
const gap = (Math.PI * RADIUS) / 4;
const RANDLES: Library.Case = {
  ...DISK_CASE,
  geometry: {
    coordinates: "axisymmetric",
    regions: {
      bath: { outline: [[0, 0], { to: [RADIUS, 0], name: "disk" }, [RADIUS, gap], { to: [0, gap], name: "far" }] },
    },
  },
  electrodes: { ...("electrodes" in DISK_CASE && DISK_CASE.electrodes), far: { potential: 0 } },
} as Library.Case;

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const percent = (value: number): number => Number((100 * value).toFixed(2));

for (const [label, spec] of [["disk", DISK_CASE] as const, ["Randles circuit", RANDLES] as const]) {
  const fits = Array.from({ length: trials }, (_, seed) => {
    const data = diskSpectrum(0.01, seed);
    const [started, used] = [performance.now(), process.cpuUsage()];
    const result = library.fit(spec, data, { free: FREE, set: farStart(seed) });
    const { user, system } = process.cpuUsage(used);
    return { ...result, ms: performance.now() - started, cpu: (user + system) / 1000 };
  });
  const rows = FREE.map((name) => {
    const [truth, own] = [TRUTH[name], fits.map(({ parameters }) => parameters[name])];
    const row = {
      "mean error, %": percent(mean(own.map(({ value }) => value / truth - 1))),
      "worst error, %": percent(Math.max(...own.map(({ value }) => Math.abs(value / truth - 1)))),
      "half interval, %": percent(mean(own.map(({ low, high }) => (Number(high) - Number(low)) / 2 / truth))),
      "holds the truth, %": percent(
        mean(own.map(({ low, high }) => Number(Number(low) <= truth && truth <= Number(high)))),
      ),
    };
    return [name, row];
  });
  const typical = (key: "ms" | "cpu" | "solves"): number => Math.round(median(fits.map((each) => each[key])));
  console.log(`\n${label}: ${trials} trials, RMS residual ${percent(mean(fits.map(({ residual }) => residual)))} %`);
  console.table(Object.fromEntries(rows));
  console.log(`Median ${typical("ms")} ms (${typical("cpu")} ms of CPU), ${typical("solves")} solves.`);
  console.log(
    `The first, cold: ${Math.round(fits[0].ms)} ms. With warnings: ${fits.filter((each) => each.warnings.length > 0).length}.`,
  );
}
console.log("\nAims for the disk: under 1000 ms; about 95 % of the intervals hold the truth.");
