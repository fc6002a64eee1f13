/**
 * Times the impedance, transient and modes studies of the disk to 1e-4, once warm. It measures the built package.
 *
 *   npm run bench -- dynamic [FOLDER [WORD]]   with a build that is already in FOLDER; only the rows that hold WORD
 */
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type * as Library from "../api/index.ts";
import { median } from "./median.ts";

const [folder = fileURLToPath(new URL("../dist", import.meta.url)), word = ""] = process.argv.slice(2);
const { solve }: typeof Library = await import(pathToFileURL(resolve(folder, "index.js")).href);

type Electrode = NonNullable<Library.CellCase["electrodes"]>[string];
type Study = NonNullable<Library.CellCase["study"]>;

const WARMING = 30;
const TIMED = 25;

/** The paper's unit of time is 0.5 ms here. */
function diskCase(radius: number, disk: Electrode, study: Study): Library.CellCase {
  const arc = { to: [0, 2 * radius], center: [0, 0], open: true } as const;
  return {
    geometry: {
      coordinates: "axisymmetric",
      regions: { bath: { outline: [[0, 0], { to: [radius, 0], name: "disk" }, [2 * radius, 0], arc] } },
    },
    materials: { bath: { conductivity: 1 } },
    electrodes: { disk: { capacitance: 0.5, ...disk } },
    study,
  };
}

const logarithmic = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count }, (_, k) => from * (to / from) ** (k / (count - 1)));
/** Ω from 1e-2 to 1e4. */
const spectrum = (count: number): Study => ({ type: "impedance", frequencies: logarithmic(3.2, 3.2e6, count) });
const transient = (times: number[]): Study => ({ type: "transient", times });

const linear: Electrode = { kinetics: { law: "linear", resistance: 1e-3 }, current: 1e-3 };
const pulsed: Electrode = {
  kinetics: { law: "butler-volmer", i0: 10, alphaA: 0.5, alphaC: 0.5 },
  current: {
    steps: [
      [0, 1e-3],
      [5e-3, 0],
    ],
  },
};
const waits = logarithmic(5e-6, 4e-3, 10);
const pulseTimes = transient([0, ...waits, 5e-3, ...waits.map((t) => 5e-3 + t)]);

const ROWS: [work: string, aim: number | null, disk: Electrode, study: Study][] = [
  ["impedance, 50 frequencies", 25, { ...linear, current: 0 }, spectrum(50)],
  ["impedance, 1000 frequencies", 50, { ...linear, current: 0 }, spectrum(1000)],
  ["impedance about a Butler–Volmer state", null, { ...pulsed, current: 1e-3 }, spectrum(50)],
  ["linear transient, 50 times", 25, linear, transient(logarithmic(5e-8, 5e-3, 50))],
  ["linear transient, 1000 times", 50, linear, transient(logarithmic(5e-8, 5e-3, 1000))],
  ["linear transient, ten decades", null, linear, transient(logarithmic(5e-10, 5, 50))],
  ["Butler–Volmer step and interruption", 300, pulsed, pulseTimes],
  ["ten modes", null, { current: 0 }, { type: "modes", count: 10 }],
];

const table = ROWS.filter(([work]) => work.includes(word)).map(([work, aim, disk, study]) => {
  const runs = Array.from({ length: WARMING + TIMED }, (_, k) => {
    let passes = 0;
    const [started, used] = [performance.now(), process.cpuUsage()];
    // A new radius each time, so that nothing is kept from the solve before.
    const { unknowns } = solve(diskCase(1e-3 * (1 + k / 1000), disk, study), { onProgress: () => passes++ });
    const { user, system } = process.cpuUsage(used);
    return { ms: performance.now() - started, cpu: (user + system) / 1000, unknowns, passes };
  });
  const typical = (key: "ms" | "cpu" | "unknowns" | "passes"): number =>
    Number(median(runs.slice(WARMING).map((run) => run[key])).toFixed(1));
  return [
    work,
    { ms: typical("ms"), "CPU ms": typical("cpu"), aim, unknowns: typical("unknowns"), passes: typical("passes") },
  ];
});
console.table(Object.fromEntries(table));
