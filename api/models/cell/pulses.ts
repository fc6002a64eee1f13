import { minIndex } from "d3-array";
import { SolveError } from "../../../base/errors.ts";
import { formatQuantity } from "../../../base/format.ts";
import type { MeasuredValues } from "../../../io/formats/measurement/values.ts";
import type { CellCase } from "../../../io/models/cell/spec.ts";
import type { TransientResult } from "../../../physics/result.ts";
import { scaleAt } from "../../../report/scales.ts";
import { lagrangeWeights } from "../../../solvers/numerics/lagrange.ts";
import { AXES, type Experiment } from "../../fit/experiment.ts";
import { dataError, type FitOptions, optionError } from "../../fit/options.ts";
import { measuredElectrode } from "./experiments.ts";

/** Between the bases, the net current is read from a polynomial through this many. One through two fewer shows its error. */
const NODES = 6;

function isStaircase(drive: unknown): boolean {
  return ["squareWave", "differentialPulse"].some((key) => Object(drive)[key] !== undefined);
}

/** A record of the whole course in time goes back and forth with every pulse. */
function hasRowForEachPeriod(potentials: readonly number[]): boolean {
  const turns = potentials.filter((value, k) => (value - potentials[k - 1]) * (potentials[k + 1] - value) <= 0);
  return turns.length < potentials.length / 4;
}

function interpolate(bases: readonly number[], values: readonly number[], at: number, count: number): number {
  const nearest = minIndex(bases, (base) => Math.abs(base - at));
  const first = Math.max(0, Math.min(bases.length - count, nearest - (count >> 1)));
  const weights = lagrangeWeights(at, bases.slice(first, first + count));
  return weights.reduce((sum, weight, j) => sum + weight * values[first + j], 0);
}

/** The net current against the base potential, if the case is a staircase of pulses and the data are such a curve. */
export function pulseVoltammogram(spec: CellCase, data: MeasuredValues, options: FitOptions): Experiment | undefined {
  const [potentials, currents] = [data.potential, data.current ?? data.currentDensity];
  if (!Object.values(spec.electrodes ?? {}).some(({ potential }) => isStaircase(potential))) return undefined;
  if (!potentials || !currents || (data.times && !hasRowForEachPeriod(potentials))) return undefined;
  const [name, electrode] = measuredElectrode(spec, options);
  if (!isStaircase(electrode.potential)) return undefined;
  if (options.observe === "potential")
    throw optionError("observe", "A pulse voltammogram is fitted by its net current. Leave this option out.");
  return {
    kind: "voltammogram",
    x: AXES.potential,
    y: { ...(data.current ? AXES.current : AXES.density), name: data.current ? "net current" : "net current density" },
    at: potentials,
    measured: [currents],
    predict(at, trial) {
      const result = trial.solve<TransientResult>({ ...spec, study: { type: "transient" } });
      if (result.stopped)
        throw new SolveError(`The run stops at ${formatQuantity(result.stopped.time, "s")}: ${result.stopped.reason}`);
      const { potential: bases, net = [] } = result.voltammograms?.[name] ?? { potential: [] };
      const [first, last, step] = [bases[0], bases[bases.length - 1], Math.abs(bases[1] - bases[0])];
      const beyond = at.find((each) => Math.abs(each - (first + last) / 2) > Math.abs(last - first) / 2 + 0.6 * step);
      if (beyond !== undefined) {
        const [from, to, stray] = [first, last, beyond].map((each) => formatQuantity(each, "V"));
        throw dataError(
          `The case scans from ${from} to ${to}, and the data have a point at ${stray}. Give the case the measurement's scan, or fit a narrower range.`,
        );
      }
      const per = data.current ? 1 : result.electrodes[name].area;
      const [values, rough] = [NODES, NODES - 2].map((count) => at.map((x) => interpolate(bases, net, x, count) / per));
      const error = (result.errorEstimate * (scaleAt(result, ["voltammograms", name, "net"]) ?? 0)) / per;
      return { values: [values], errors: values.map((value, k) => error + Math.abs(value - rough[k])) };
    },
  };
}
