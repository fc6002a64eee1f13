import type { Accuracy, Discretisation, Method, StudyPass } from "../forms/discretisation.ts";
import type { Quantity } from "../forms/quantities.ts";
import { type Problem, type Scalar, unknownsOf } from "../forms/terms.ts";
import { type Equations, type Snapshot, withReport } from "./equations.ts";
import { type ExactField, errorsByName, type FieldError } from "./field-errors.ts";
import { impedanceStudy } from "./impedance.ts";
import { modesStudy } from "./modes.ts";
import { periodicStudy } from "./periodic/index.ts";
import { secondPeriodOf } from "./periodic/phases.ts";
import { equationsOf } from "./problem.ts";
import { progressInTime } from "./progress.ts";
import type { Port } from "./small-signal.ts";
import type { Spectrum } from "./spectrum.ts";
import { type SteadyFindings, steadyStudy } from "./steady.ts";
import { type TransientOptions, transientStudy } from "./transient/index.ts";
import { Schedule } from "./transient/schedule.ts";

/** The fields of a solution on a mesh of straight triangles, on which they look smooth. The error estimate does not cover them. */
export interface Maps {
  /** x and y in turn. */
  readonly points: Float64Array;
  /** Three points for each, anticlockwise. */
  readonly triangles: Int32Array;
  /** One for a steady state or a spectrum, one for each mode, and about a dozen for a transient. */
  readonly frames: readonly {
    readonly time?: number;
    /** Each field's value at each point, by its name. It is NaN where the field does not live. */
    readonly fields: Readonly<Record<string, Float64Array>>;
  }[];
}

function mapsOf({ terms }: Problem, on: Discretisation, snapshots: readonly Snapshot[]): Maps {
  const sampling = on.sample();
  const { fields } = unknownsOf(terms);
  const frames = snapshots.map(({ x, time, mode }) => ({
    ...(time !== undefined && { time }),
    fields: Object.fromEntries(fields.map((each) => [each.name, sampling.read(each, x, mode !== undefined).values])),
  }));
  return { points: sampling.points, triangles: sampling.triangles, frames };
}

export interface SteadyRequest<Name extends string> extends Partial<Pick<Accuracy, "tolerance" | "onProgress">> {
  /** The numbers wanted. Refinement serves these alone. */
  readonly outputs: Readonly<Record<Name, Quantity>>;
  /** What an output's error is relative to; its own size by default. Give one for an output that may be zero. */
  readonly scales?: Readonly<Partial<Record<Name, number>>>;
  /** Also gives the fields themselves, for pictures. */
  readonly maps?: boolean;
  /** The exact solutions of some fields, by their names. The solution then has their `errors`. */
  readonly exact?: Readonly<Record<string, ExactField["exact"]>>;
}

export interface ProblemSolution<Name extends string> {
  readonly values: Record<Name, number>;
  readonly errorEstimate: number;
  readonly unknowns: number;
  readonly maps?: Maps;
  /** For each field that `exact` names. In a study with times, they are the largest over about a dozen of those. */
  readonly errors?: Record<string, FieldError>;
}

/** The studies that any problem can have besides its steady state. */
export type ProblemStudy =
  /** From the problem's `start` at t = 0. `switches` are the times at which a term jumps or bends. */
  | { readonly type: "transient"; readonly times: readonly number[]; readonly switches?: readonly number[] }
  /** The state that terms which repeat after `period` settle to. The times and the switches lie within one period. */
  | {
      readonly type: "periodic";
      readonly period: number;
      readonly times: readonly number[];
      readonly switches?: readonly number[];
    }
  /** δvoltage/δcurrent about the steady state, for a small signal in the equation of `input`. Frequencies are in Hz. */
  | {
      readonly type: "impedance";
      readonly frequencies: readonly number[];
      readonly input: Scalar;
      readonly voltage: Quantity;
      readonly current: Quantity;
    }
  | { readonly type: "modes"; readonly count: number };

/** What each gives. The `values` of a spectrum or of modes are those of the steady state. */
export interface StudySolutions<Name extends string> {
  transient: Omit<ProblemSolution<Name>, "values"> & { readonly values: Record<Name, number[]> };
  periodic: StudySolutions<Name>["transient"] & { readonly mean: Record<Name, number> };
  impedance: ProblemSolution<Name> & { readonly impedance: Spectrum };
  /** In 1/s, ascending. */
  modes: ProblemSolution<Name> & { readonly rates: number[] };
}

interface Found {
  readonly on: Discretisation;
  read(output: number): number | number[];
  snapshots(): Snapshot[];
  readonly own?: object;
}

function ofSteady({ on, x, values }: SteadyFindings): Found {
  return { on, read: (k) => values[k], snapshots: () => [{ on, x }] };
}

function passOf(equations: Equations, study: ProblemStudy | undefined, options: TransientOptions): StudyPass<Found> {
  if (!study) return withReport(steadyStudy(equations), ofSteady);
  if (study.type === "transient") {
    const pass = transientStudy(equations, new Schedule(equations, study.times), options);
    return withReport(pass, ({ on, series, snapshots }) => ({ on, read: series, snapshots }));
  }
  if (study.type === "periodic") {
    return withReport(periodicStudy(equations, study.period, study.times), ({ on, series, snapshots, mean }) => {
      const means = equations.outputs.map(({ kind }, k) => [kind, mean.values[k]]);
      return { on, read: series, snapshots, own: { mean: Object.fromEntries(means) } };
    });
  }
  if (study.type === "modes") {
    return withReport(modesStudy(equations, study.count), ({ steady, rates, shapes }) => ({
      ...ofSteady(steady),
      snapshots: () => shapes.map((x, mode) => ({ on: steady.on, x, mode, about: steady.x })),
      own: { rates },
    }));
  }
  const port: Port = { row: study.input, voltage: [[1, study.voltage]], current: [[1, study.current]] };
  const omegas = study.frequencies.map((frequency) => 2 * Math.PI * frequency);
  return withReport(impedanceStudy(equations, port, omegas), ({ steady, impedance }) => ({
    ...ofSteady(steady),
    own: { impedance },
  }));
}

/** Undefined for a study without times. A periodic one steps through its second period. */
function switchesOf(study: ProblemStudy | undefined): readonly number[] | undefined {
  if (study?.type !== "periodic") return study?.type === "transient" ? (study.switches ?? []) : undefined;
  const { period, switches = [] } = study;
  const first = switches.map((t) => t || period).sort((a, b) => a - b);
  return [...first, ...secondPeriodOf(switches, period)];
}

/** Runs a study of any weak form until its outputs meet the tolerance. `isAdaptive` is false for a method that extrapolates. */
export function solveStudy(
  problem: Problem,
  request: SteadyRequest<string> & { readonly study?: ProblemStudy },
  method: Method,
  isAdaptive: boolean,
): Omit<ProblemSolution<string>, "values"> & { readonly values: Record<string, number | number[]> } {
  const { outputs = {}, scales, study, tolerance = 1e-4 } = request;
  const switches = switchesOf(study);
  const equations = equationsOf(problem, outputs, { tolerance, scales, switches });
  const { onProgress, onTime } = progressInTime(request.onProgress);
  const pass = passOf(equations, study, { thin: isAdaptive, onTime });
  const { result, errorEstimate, unknowns } = method(equations.problem, pass, { tolerance, onProgress });
  return {
    values: Object.fromEntries(Object.keys(outputs).map((name, k) => [name, result.read(k)])),
    ...result.own,
    errorEstimate,
    unknowns,
    ...(request.exact && { errors: errorsByName(problem, result.snapshots(), request.exact) }),
    ...(request.maps && { maps: mapsOf(problem, result.on, result.snapshots()) }),
  };
}
