/**
 * Fits several measurements at once. It times five spectra of a disk at five biases, and counts the intervals that hold
 * the truth in seeded trials on exact data with noise.
 *
 *   npm run bench -- joint-fit [TRIALS] [FOLDER]   with the build in dist/ or FOLDER
 */
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type * as Library from "../api/index.ts";
import { BIASED_SPECTRA, DISK_SPECTRA, SPECTRUM_AND_CURVE, VOLTAMMOGRAMS } from "./joint-data.ts";
import { median } from "./median.ts";
import { DISK_CASE, diskSpectrum, FREE, normals } from "./noisy-disk.ts";

const trials = Number(process.argv[2] ?? 40);
const built = resolve(process.argv[3] ?? fileURLToPath(new URL("../dist", import.meta.url)));
const library: typeof Library = await import(pathToFileURL(resolve(built, "index.js")).href);

function timed(...given: Parameters<typeof library.fit>): Library.FitResult & { cpu: number } {
  const before = process.cpuUsage();
  const result = library.fit(...given);
  const { user, system } = process.cpuUsage(before);
  return { ...result, cpu: Math.round((user + system) / 1000) };
}

/** A biased disk has no exact spectrum, so these data come from the solver and serve only for the time. */
function timeBiasedDisk(): void {
  const { frequencies } = diskSpectrum(0);
  const kinetics = { law: "butler-volmer", i0: "i0", alphaA: 0.5, alphaC: 0.5 };
  const spec = {
    ...DISK_CASE,
    parameters: { ...DISK_CASE.parameters, bias: "0 V" },
    electrodes: { disk: { potential: "bias", kinetics, capacitance: "cdl" } },
    study: { type: "impedance", electrode: "disk", frequencies },
  } as Library.CellCase<"impedance">;
  const bias = [0, 0.05, 0.1, 0.15, 0.2];
  const normal = normals(0);
  const data = bias.map((value) => {
    const { re, im } = library.solve(spec, { set: { bias: value } }).impedance;
    const noisy = (part: number[]): number[] => part.map((z, k) => z + 0.01 * Math.hypot(re[k], im[k]) * normal());
    return { frequencies, impedance: { re: noisy(re), im: noisy(im) } };
  });
  const options = { free: FREE, each: { bias }, set: { kappa: 3, cdl: 0.2, i0: 30 } };
  const fits = Array.from({ length: 4 }, () => timed(spec, data, options));
  const times = fits.map(({ cpu }) => cpu).join(", ");
  console.log(`Five spectra of the disk at five biases: ${times} ms of CPU in turn, ${fits[0].solves} solves each.`);
}

timeBiasedDisk();
const problems = {
  "five spectra of the disk, i0 local": DISK_SPECTRA,
  "spectra at four biases": BIASED_SPECTRA,
  "a spectrum and a curve": SPECTRUM_AND_CURVE,
  "voltammograms at three rates": VOLTAMMOGRAMS,
};
const rows = Object.entries(problems).map(([label, { spec, data, options, truth }]) => {
  const fits = Array.from({ length: trials }, (_, seed) => timed(spec, data(seed), options));
  const held = Object.entries(truth).map(([name, value]) => {
    const own = fits.map(({ parameters }) => parameters[name]);
    return (100 * own.filter(({ low, high }) => Number(low) <= value && value <= Number(high)).length) / trials;
  });
  const row = {
    intervals: trials * held.length,
    "hold the truth, %": Number((held.reduce((sum, share) => sum + share) / held.length).toFixed(1)),
    "by parameter, %": held.map((share) => share.toFixed(1)).join(" "),
    "CPU, ms": median(fits.map(({ cpu }) => cpu)),
    solves: median(fits.map(({ solves }) => solves)),
    warned: fits.filter(({ warnings }) => warnings.length > 0).length,
  };
  return [label, row];
});
console.table(Object.fromEntries(rows));
console.log("Aims: five spectra of the disk under 2000 ms; about 95 % of the intervals hold the truth.");
