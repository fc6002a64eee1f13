import { InputError } from "../../base/errors.ts";
import type { StudyPass } from "../../forms/discretisation.ts";
import { withReport } from "../../studies/equations.ts";
import { periodicStudy } from "../../studies/periodic/index.ts";
import { meanOf, secondPeriodOf } from "../../studies/periodic/phases.ts";
import { Schedule } from "../../studies/transient/schedule.ts";
import type { Waveform } from "../../studies/waveform.ts";
import { periodOf } from "../drives.ts";
import type { Cell } from "../model.ts";
import { type CellResult, MEAN_KEYS, type PeriodicResult, type SteadyResult } from "../result.ts";
import { ARGUMENT, type Boundary, type Dependence, type Evaluator } from "../species/model.ts";
import type { Study } from "../study-keys.ts";
import type { CellEquations } from "./equations.ts";
import { type Findings, stateOf } from "./state.ts";

/** The steady equations read a flux that varies with place or concentration at t = 0, so there it gives about its mean. */
function meanAtZero(flux: Dependence, period: number): Dependence {
  if (!flux.timing) return flux;
  const cuts = [...flux.timing.panels.filter((t) => t < period), period];
  const averaged =
    (evaluate: Evaluator): Evaluator =>
    (values) => {
      if (values[ARGUMENT.T] !== 0) return evaluate(values);
      let sum = 0;
      for (let k = 1; k < cuts.length; k++) {
        values[ARGUMENT.T] = (cuts[k - 1] + cuts[k]) / 2;
        sum += (cuts[k] - cuts[k - 1]) * evaluate(values);
      }
      values[ARGUMENT.T] = 0;
      return sum / period;
    };
  return { ...flux, value: averaged(flux.value), bySpecies: flux.bySpecies.map((slope) => slope && averaged(slope)) };
}

/**
 * To the pieces of physics, a periodic study is the second period of a transient. Each drive's mean stands as its value
 * before that run, so the steady equations are those of the means, and every check of a steady state applies to them.
 */
export function unrolled(cell: Cell): Cell {
  const { study, transport } = cell;
  if (study.type !== "periodic") return cell;
  const withMean = (waveform: Waveform): Waveform => ({ ...waveform, before: meanOf(waveform, study.period) });
  const electrodes = cell.electrodes.map((each) => {
    const { drive } = each;
    return drive && typeof drive.value !== "number"
      ? { ...each, drive: { ...drive, value: withMean(drive.value) } }
      : each;
  });
  const boundaryOf = (boundary: Boundary): Boundary => {
    const waveforms = boundary.waveforms?.map((each) => each && withMean(each));
    const flux = boundary.flux.map((given, k) =>
      given && waveforms?.[k] ? { ...given, before: waveforms[k].before } : given && meanAtZero(given, study.period),
    );
    return { ...boundary, waveforms, flux };
  };
  return {
    ...cell,
    electrodes,
    fields: cell.fields?.map((each) => ({
      ...each,
      conditions: each.conditions.map((one) => (one.waveform ? { ...one, waveform: withMean(one.waveform) } : one)),
    })),
    transport: transport && { ...transport, boundaries: transport.boundaries.map(boundaryOf) },
    study: { type: "transient", times: secondPeriodOf([0, ...study.times], study.period), unrolls: study },
  };
}

/** Runs a check of a steady state. In a periodic study, its refusal says that it speaks of the drives' means. */
export function onAverage<Result>(cell: Cell, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (error instanceof InputError && periodOf(cell))
      error.message = `There is no periodic state, since the drives' means over a period allow no steady one. ${error.message}`;
    throw error;
  }
}

export function cellPeriodic(
  equations: CellEquations,
  { period, times }: Study<"periodic">,
): StudyPass<Findings<PeriodicResult>> {
  const { cell, pieces } = equations;
  onAverage(cell, () => equations.checkSteady());
  const schedule = new Schedule(equations, secondPeriodOf(times, period));
  for (const piece of pieces.toReversed()) {
    piece.checkPeriodic?.();
    piece.checkTransient?.(schedule);
  }
  return withReport(periodicStudy(equations, period, times), (found) => {
    const { asked, jumps, mean } = found;
    const { scales } = mean;
    const ofMeans = {
      ...found,
      times: undefined,
      states: [],
      scales,
      scaleList: scales.list(),
      series: (k: number) => [mean.values[k]],
    };
    const averaged = { ...stateOf<SteadyResult>(equations, ofMeans, { study: "steady" }), errorEstimate: 0 };
    for (const piece of pieces) piece.complete?.(averaged as object as CellResult, scales);
    const parts = Object.entries(averaged).filter(([key]) => (MEAN_KEYS as readonly string[]).includes(key));
    const own = { study: "periodic", period, times: asked, ...(jumps && { jumps }) } as const;
    const findings = stateOf<PeriodicResult>(equations, found, own);
    const mine = Object.fromEntries(parts) as PeriodicResult["mean"];
    return { ...findings, mean: mine, scales: { ...findings.scales, mean: averaged.scales ?? {} } };
  });
}
