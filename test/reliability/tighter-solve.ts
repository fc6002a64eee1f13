/** Random polygons with holes and touching electrodes. They have no exact answer, so a tighter solve stands in for one. */
import type { CellResult } from "../../api/index.ts";
import type { CellCase } from "../../io/models/cell/spec.ts";
import { randomCell } from "../physics/steady/random-cells.ts";

const UNITS = { nm: 1e-9, um: 1e-6, mm: 1e-3, cm: 1e-2, m: 1 };
const CAPACITANCE = 0.2;

/** One cell in five has a study in time or frequency, on the time scale of its own double layers. */
export function randomCase(seed: number): CellCase {
  const cell = randomCell(seed);
  const [unit, size] = Object.entries(UNITS)[Math.floor(seed / 20) % 5];
  const geometry = { ...cell.geometry, unit };
  if (seed % 5 !== 4) return { ...cell, geometry };
  const time = (CAPACITANCE * size) / Number(cell.materials?.bath.conductivity);
  const electrodes = Object.fromEntries(
    Object.entries(cell.electrodes ?? {}).map(([name, electrode]) => [
      name,
      name === "a" || electrode.kinetics ? { ...electrode, capacitance: CAPACITANCE } : electrode,
    ]),
  );
  const impedance = { type: "impedance", electrode: "a", frequencies: [0.01, 1, 30].map((f) => f / time) } as const;
  const transient = { type: "transient", times: [0.03, 1, 20].map((t) => t * time) } as const;
  const modes = { type: "modes", electrode: "a", count: 3 } as const;
  return { ...cell, geometry, electrodes, study: [impedance, transient, impedance, modes][Math.floor(seed / 5) % 4] };
}

const listOf = (values: number | null | undefined | (number | null)[]): number[] => [values ?? 0].flat().map(Number);
const largest = (values: number[]): number => Math.max(0, ...values.map(Math.abs));

/** Every number that the estimate covers, with the scale of its kind. */
function numbersOf(result: CellResult): { name: string; values: number[]; scale: number }[] {
  const electrodes = Object.entries(result.electrodes);
  const probes = Object.entries(result.probes);
  const gross = ({ anodicCurrent, current }: (typeof electrodes)[0][1]): number =>
    largest(listOf(anodicCurrent).map((anodic, k) => 2 * anodic - listOf(current)[k]));
  const potentials = [...electrodes, ...probes].flatMap(([, { potential }]) => listOf(potential));
  const span = Math.max(...potentials) - Math.min(...potentials);
  // Where a blocking electrode leaves the cell at rest, the currents are the rounding of nothing.
  const resting =
    result.study !== "steady" &&
    result.study !== "transient" &&
    largest(electrodes.map(([, electrode]) => gross(electrode) / electrode.area)) < 1e-18;
  const flow = resting ? Number.POSITIVE_INFINITY : largest(electrodes.map(([, electrode]) => gross(electrode)));
  const { a } = result.electrodes;
  const each = (name: string, values: number[], scales: number[]) =>
    values.map((value, k) => ({ name: `${name}[${k}]`, values: [value], scale: scales[k] }));
  const { re = [], im = [] } = result.study === "impedance" ? result.impedance : {};
  const moduli = re.map((part, k) => Math.hypot(part, im[k]));
  return [
    ...[...electrodes, ...probes].map(([name, { potential }]) => ({ name, values: listOf(potential), scale: span })),
    ...electrodes.map(([name, { current, anodicCurrent }]) => ({
      name: `the current of ${name}`,
      values: [...listOf(current), ...listOf(anodicCurrent)],
      scale: flow,
    })),
    {
      name: "the current density",
      values: listOf(result.probes.surface?.currentDensity),
      scale: resting ? flow : gross(a) / a.area,
    },
    ...each("Re Z", re, moduli),
    ...each("Im Z", im, moduli),
    ...(result.study === "modes" ? each("rate", result.rates, result.rates) : []),
  ];
}

/** Returns the estimate over the error, or throws. */
export function checkAgainst(result: CellResult, truth: CellResult): number {
  const [found, exact] = [result, truth].map(numbersOf);
  let worst = 0;
  exact.forEach(({ name, values, scale }, k) => {
    const error = largest(values.map((value, j) => (value - found[k].values[j]) / scale || 0));
    if (error > result.errorEstimate + truth.errorEstimate)
      throw new Error(`${name} is off by ${error}, not ${result.errorEstimate}.`);
    worst = Math.max(worst, error);
  });
  const currents = Object.values(result.electrodes).map(({ current }) => listOf(current));
  const net = largest(currents[0].map((_, k) => currents.reduce((sum, series) => sum + series[k], 0)));
  const flow = found.find(({ name }) => name.startsWith("the current of"))?.scale ?? 0;
  if (net > (result.study === "transient" ? 1e-8 : 1e-10) * flow) throw new Error(`The currents sum to ${net / flow}.`);
  return worst > truth.errorEstimate ? result.errorEstimate / worst : Number.NaN;
}
