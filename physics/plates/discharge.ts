import { formatQuantity } from "../../base/format.ts";
import type { System } from "../../solvers/systems/assembly.ts";
import { integrate, type State } from "../../solvers/time/index.ts";
import { jumpsBetween } from "../../studies/jumps.ts";
import type { Drive } from "./drive.ts";
import type { Discharge, DischargeResult, Stop } from "./model.ts";

export type Fault = Omit<Stop, "time">;

/** Two resistor grids as equations. They are a network with no mesh to refine, so they are stepped directly. */
export interface Plates {
  readonly system: System;
  /** The position of the loss among the unknowns. */
  readonly lossIndex: number;
  /** The largest size in a state of the potentials, the currents and the charges' departures from their mean. */
  sizes(x: Float64Array, out: Float64Array): void;
  /** The largest errors that an error in the unknowns makes in the same three. */
  errorSizes(error: Float64Array, out: Float64Array): void;
  /** The mean of the local charge. */
  meanCharge(t: number): number;
  /** A rough size for each kind, for as long as the run has shown none. */
  readonly typical: Float64Array;
  /** The first law that fails in a state, or the plates' exhaustion. */
  fault(x: Float64Array, t: number): Fault | undefined;
  /** The place whose element's resistance is furthest from its fresh value. */
  weakest(x: Float64Array, t: number): Fault;
}

export type Course = Pick<
  DischargeResult,
  "times" | "jumps" | "loss" | "cellCurrent" | "stopped" | "errorEstimate" | "warnings"
>;

/** Steps can also die out just short of a law's pole or root. Looking a little way ahead finds which. */
function faultAhead(plates: Plates, { t, x, rate }: State): Fault {
  for (let lead = 1e-10 * t; lead > 0 && lead < 0.01 * t; lead *= 10) {
    const fault = plates.fault(
      x.map((value, i) => value + lead * rate[i]),
      t + lead,
    );
    if (fault) return fault;
  }
  return plates.weakest(x, t);
}

/** Runs the plates through their current, and shows `record` each state that is reported. */
export function discharge(plates: Plates, drive: Drive, study: Discharge, record: (state: State) => void): Course {
  const { system, lossIndex, typical } = plates;
  const { times, tolerance, untilLoss } = study;
  const course: Course = { times: [], loss: [], cellCurrent: [], errorEstimate: 0, warnings: [] };
  // Each kind's error is relative to its largest size so far.
  const scales = typical.map((size) => 1e-3 * size);
  const [sizes, errors] = [typical.slice(), typical.slice()];
  let fault: Fault | undefined;

  const errorNorm = (error: Float64Array, x: Float64Array): number => {
    plates.sizes(x, sizes);
    plates.errorSizes(error, errors);
    return errors.reduce((most, size, k) => Math.max(most, size / Math.max(scales[k], sizes[k])), 0);
  };
  const report = (state: State, t: number): void => {
    course.times.push(t);
    course.loss.push(state.x[lossIndex]);
    course.cellCurrent.push(drive.currentAt(t));
    record(state);
  };
  const run = integrate(system, new Float64Array(system.size), {
    times,
    tolerance,
    errorNorm,
    switches: drive.switches,
    longestStep: drive.waveform.kind === "pieces" ? undefined : (t) => drive.longestStep(t),
    output: (k, state) => report(state, times[k]),
    stepped({ x, t }) {
      plates.sizes(x, sizes);
      sizes[2] = Math.max(sizes[2], Math.abs(plates.meanCharge(t)));
      for (let k = 0; k < scales.length; k++) scales[k] = Math.max(scales[k], sizes[k]);
    },
    event: untilLoss === undefined ? undefined : ({ x }) => x[lossIndex] / untilLoss - 1,
    veto({ x, t }) {
      fault = plates.fault(x, t);
      return fault?.reason;
    },
    explainStall(state) {
      fault = faultAhead(plates, state);
      return fault.reason;
    },
  });

  const { last } = run;
  course.errorEstimate = run.errorEstimate;
  if (run.ending === "event") {
    report(last, last.t);
    if (last.t > 0 && !drive.switches.includes(last.t)) {
      // An error in the loss moves the moment, and everything else with it.
      const delay = Math.abs(run.drift[lossIndex] / last.rate[lossIndex]) || 0;
      course.errorEstimate += Math.min(1, delay / last.t + delay * errorNorm(last.rate, last.x));
    }
  } else if (run.ending === "stopped" && fault) {
    course.stopped = { time: last.t, ...fault };
    course.warnings.push(stopWarning(course.stopped));
  }
  return { ...course, ...jumpsBetween([drive.waveform], course.times) };
}

export function stopWarning({ time, reason }: Stop): string {
  const minutes = time >= 120 ? ` (${Number((time / 60).toPrecision(5))} min)` : "";
  const when = time >= 1 ? `${Number(time.toPrecision(6))} s` : formatQuantity(time, "s");
  return `The run stopped at t = ${when}${minutes}: ${reason}. The results end before that time.`;
}
