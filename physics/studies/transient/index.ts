import { SolveError } from "../../../base/errors.ts";
import { formatQuantity } from "../../../base/format.ts";
import type { Discretisation, Pass, Sample, StudyPass } from "../../../forms/discretisation.ts";
import { adjoints, scaledGradients } from "../../../forms/steady.ts";
import type { Scalar } from "../../../forms/terms.ts";
import type { Dynamics } from "../../../solvers/response/dynamics.ts";
import { tabulate } from "../../../solvers/response/tabulate.ts";
import { kineticsAdvice } from "../../advice/kinetics.ts";
import type { CellEquations } from "../../cell/equations.ts";
import { type Reading, reviewState } from "../../cell/readings.ts";
import { Scales } from "../../cell/scales.ts";
import { type Findings, type Snapshot, stateOf } from "../../cell/state.ts";
import { thermalVoltage } from "../../constants.ts";
import type { TransientResult } from "../../result.ts";
import { asWaveform, type Waveform, waveformAt } from "../../waveform.ts";
import { SteadySolver } from "../steady.ts";
import { Course, driftOf, type Kept } from "./course.ts";
import { dynamicsOf, Evolution } from "./evolution.ts";
import { RunNorm } from "./norm.ts";
import { Recorder } from "./recorder.ts";
import { checkTransient, Schedule } from "./schedule.ts";
import { isMagnified, Sensitivity } from "./sensitivity.ts";
import type { Pace } from "./stepper.ts";
import { checkTouching } from "./touching.ts";

/** With more times than this, refinement looks at a choice of them, and only the last pass reads them all. */
const MOST_WATCHED = 80;
/** The part of the tolerance that interpolating between times may take. */
const INTERPOLATED = 0.03;
/** What the run reaches between the times asked for counts this much toward the scales, lest those be mere rounding. */
const UNSEEN = 0.01;
/** On fewer unknowns than this, the scales are too rough to give up by. */
const COARSE = 500;
/** A couple's anodic current is read from gradients, whose estimate is hundreds of times their error. This comes off. */
const BY_GRADIENT = 30;
const SNAPSHOTS = 12;

/** What one pass builds on its discretisation. */
interface Stage {
  readonly on: Discretisation;
  readonly dynamics: Dynamics;
  readonly evolution: Evolution;
  readonly recorder: Recorder;
  readonly scales: Scales;
}

/** A time whose error in space is estimated. */
interface Sampled extends Kept {
  readonly index: number;
  readonly whole: Float64Array;
}

/** The waveform that a reading follows, if it is a potential set against ground. It is reported free of solving errors. */
function heldPotential({ terminals }: CellEquations, { kind, owner }: Reading): Waveform | undefined {
  const drive = kind === "potential" && owner !== undefined ? terminals.at(owner)?.electrode.drive : undefined;
  if (drive?.kind !== "potential" || drive.reference !== undefined || drive.counter !== undefined) return undefined;
  return asWaveform(drive.value);
}

class Transient {
  private readonly steady: SteadySolver;
  private readonly norm = new RunNorm();
  private readonly pace: Pace;
  private swings: [current: number, potential: number][][] | undefined;
  /** The readings' scales in the last run. */
  private known: Float64Array | undefined;
  private readonly all: number[];
  private readonly watched: number[];
  private readonly sampled: Set<number>;
  /** Those of the watched times that a rough pass reads. */
  private readonly glimpsed: number[];
  private readonly pictured: number[];

  constructor(
    private readonly equations: CellEquations,
    private readonly schedule: Schedule,
    private readonly asked: readonly number[],
    thin: boolean,
  ) {
    this.steady = new SteadySolver(equations);
    // Errors in a concentration linger, where those in a double layer's charge soon die away.
    this.pace = { slack: equations.transport || this.steady.readings.some(isMagnified) ? 2.2 : 4 };
    this.all = asked.map((_, k) => k);
    // Stepping is too dear to repeat for the sake of a few readings.
    const most = equations.isLinear ? MOST_WATCHED : 25 * MOST_WATCHED;
    this.watched = thin && asked.length > most ? schedule.choose(24, 3) : this.all;
    this.sampled = new Set(schedule.choose(equations.isLinear ? 1 : 6, 100, this.watched));
    this.glimpsed = [...new Set([...this.sampled, ...schedule.choose(30, 3, this.watched)])].sort((a, b) => a - b);
    this.pictured = schedule.choose(SNAPSHOTS, 30);
    const conductances = equations.terminals.map(({ surface }) => surface.conductance);
    this.norm.leastCurrent = 1e-9 * thermalVoltage(equations.cell.temperature) * Math.max(0, ...conductances);
  }

  pass(on: Discretisation, leeway: number): Pass<Findings<TransientResult>> {
    const { equations, schedule, steady, watched } = this;
    const { readings } = steady;
    const scales = new Scales(equations, readings);
    const state = schedule.startsSteady ? steady.solve(on) : undefined;
    const base = state && steady.pass(on, state, scales);
    const dynamics = dynamicsOf(equations, schedule, on);
    const { system } = dynamics;
    const start = system.restrict(state?.x ?? on.start());
    const evolution = new Evolution(equations, schedule, on, dynamics, this.norm, start, this.pace, leeway);
    this.swings ??= evolution.swings().map((change) => {
      const whole = dynamics.scatter(change, new Float64Array(on.size));
      const size = (scalar: Scalar): number => UNSEEN * Math.abs(whole[on.indexOf(scalar)]);
      return equations.terminals.map(({ current, metal }) => [size(current), size(metal)]);
    });
    for (const swing of this.swings) for (const [k, sizes] of swing.entries()) scales.addUnseen(k, ...sizes);
    const recorder = new Recorder(on, dynamics, readings);
    const stage: Stage = { on, dynamics, evolution, recorder, scales };

    // A pass that cannot be the last only tells the next its scales.
    const mayEnd = this.known ? !evolution.isRough : leeway === 0;
    let run = this.observe(stage, start);
    if (run.lax && !run.stop && mayEnd) run = this.observe(stage, start);
    const { course, kept, error, stop, rowScales } = run;
    const { values } = course;
    const unsettled = this.unsettledError(stage, course, rowScales);
    const interpolated = evolution.superposes && watched !== this.all ? INTERPOLATED * equations.cell.tolerance : 0;

    return {
      outputs: { values, scales: values.map((_, k) => rowScales[k % readings.length]) },
      otherError: Math.max(error + unsettled + interpolated, base?.otherError ?? 0),
      rough: evolution.isRough,
      samples: () => [
        ...(base?.samples() ?? []),
        ...kept.map((each) =>
          evolution.withLawsAt(schedule.times[each.index], () =>
            this.sample(stage, course.row(each.index), rowScales, each),
          ),
        ),
      ],
      report: (found) => {
        const table = watched === this.all ? found : this.recordAll(stage, rowScales, interpolated);
        const states = kept.map(({ whole }) => whole);
        const warnings = [...new Set(states.flatMap((whole) => reviewState(equations, on, whole)))];
        warnings.push(...kineticsAdvice(equations, on, state ? [state.x, ...states] : states));
        const reached = this.all.filter((index) => !stop || this.asked[index] < stop.time);
        if (stop) warnings.push(`The run stopped at t = ${formatQuantity(stop.time, "s")}: ${stop.reason}`);
        const series = (k: number): number[] => {
          const held = heldPotential(equations, readings[k]);
          return reached.map((index) =>
            held ? waveformAt(held, schedule.times[index]) : table[index * readings.length + k],
          );
        };
        return stateOf<TransientResult>(
          equations,
          readings,
          series,
          {
            study: "transient",
            ...scales.datum,
            times: this.asked.slice(0, reached.length),
            warnings,
            ...(stop && { stopped: { time: stop.time, reason: stop.reason } }),
          },
          () => this.snapshots(stage, course),
        );
      },
    };
  }

  /** A pass's run. Its steps are held to the scales of the run before, and are `lax` if those prove far too large. */
  private observe(stage: Stage, start: Float64Array) {
    const { on, dynamics, evolution, recorder, scales } = stage;
    const { known, norm, watched } = this;
    const { readings } = this.steady;
    if (known && !evolution.superposes && readings.some(isMagnified))
      evolution.stepper.sensitivity = new Sensitivity(dynamics, readings, recorder.measures, known, start);
    const keep = new Set([...this.sampled, ...this.pictured]);
    const run = this.record(stage, watched, keep, evolution.isRough ? this.glimpsed : watched);
    // An anodic current is hardest to get where it shares an electrode with a cathodic one, which may be for a moment.
    const kept = [...run.course.states]
      .filter(([index]) => this.sampled.has(index) || index === run.course.mixed)
      .map(([index, state]): Sampled => ({ ...state, index, whole: dynamics.system.extend(state.x) }));
    for (const { whole } of kept) scales.addField(on, whole);
    const rowScales = scales.list();
    const currentScale = rowScales[readings.findIndex(({ kind }) => kind === "current")] ?? Number.POSITIVE_INFINITY;
    const shrank = (reading: Reading, k: number): boolean =>
      isMagnified(reading) && (known?.[k] ?? Number.POSITIVE_INFINITY) > 2 * rowScales[k];
    const lax = !evolution.superposes && (norm.currentScale > 2 * currentScale || readings.some(shrank));
    norm.mostCurrent = currentScale;
    this.known = rowScales;
    return { ...run, kept, rowScales, lax };
  }

  /** Runs to the times listed and reads each, or only those `shown`. The states of those in `keep` are kept too. */
  private record(
    { evolution, recorder, scales }: Stage,
    indices: readonly number[],
    keep: ReadonlySet<number>,
    shown = indices,
  ) {
    const course = new Course(this.schedule, recorder, scales, indices, keep);
    return { course, ...evolution.run(shown, course) };
  }

  /** How far the readings on a switch move an instant later, relative to their scales. */
  private unsettledError({ on, evolution }: Stage, course: Course, rowScales: Float64Array): number {
    let unsettled = 0;
    for (const [index, later] of course.unsettled) {
      unsettled = Math.max(unsettled, driftOf(course.row(index), later, rowScales));
      // A finer mesh only makes this worse.
      if (unsettled > 0.7 * this.equations.cell.tolerance && !evolution.isRough && on.size > COARSE) {
        throw new SolveError(
          `The state at t = ${formatQuantity(this.schedule.times[index], "s")}, exactly on a switch, cannot be found to this tolerance: rounding limits a probe's current density there, and the field is singular where two electrodes touch. Ask for a time just after it, or for a looser tolerance.`,
        );
      }
    }
    return unsettled;
  }

  /** Between switches the readings are smooth in the logarithm of the wait, so most of many can be interpolated. */
  private recordAll(stage: Stage, rowScales: Float64Array, interpolated: number): Float64Array {
    const { evolution, scales } = stage;
    const { schedule } = this;
    const { readings } = this.steady;
    if (!evolution.superposes) return this.record(stage, this.all, new Set()).course.values;
    const table = new Float64Array(this.all.length * readings.length);
    const row = (index: number): Float64Array => table.subarray(index * readings.length, (index + 1) * readings.length);
    const compute = (index: number): void => row(index).set(this.record(stage, [index], new Set()).course.values);
    const abscissa = this.all.map((index) => Math.log(schedule.age(index)));
    const allowed = rowScales.map((scale) => scale * interpolated);
    for (const [first, last] of schedule.stretches()) tabulate({ abscissa, row, compute, allowed }, first, last);
    for (const index of this.all) scales.add(row(index));
    return table;
  }

  /** An output's error comes from about as far back as the last switch, so its adjoint is a step of that length. */
  private sample(
    { on, dynamics, evolution, recorder }: Stage,
    values: Float64Array,
    rowScales: Float64Array,
    { index, x, whole, rate }: Sampled,
  ): Sample {
    const { equations, schedule } = this;
    const { readings } = this.steady;
    const { system } = dynamics;
    const age = schedule.age(index);
    const pace = rate && age > 0 ? evolution.rateNear(Math.max(1 / age, this.norm.measure(rate, x))) : 0;
    const shift = pace ? pace ** evolution.order : evolution.instant;
    const lenient = !this.sampled.has(index) && equations.transport;
    const scales = rowScales.map((scale, k) =>
      lenient && readings[k].kind === "anodic" ? BY_GRADIENT * scale : scale,
    );
    const t = schedule.times[index];
    const gradients = scaledGradients(
      age > 0 ? recorder.measures : recorder.abrupt,
      { values, scales },
      whole,
      t,
      rate ? dynamics.scatter(rate, new Float64Array(on.size)) : undefined,
      shift,
    );
    const solver = pace ? evolution.atRate(x, t, pace) : system.factorise(x, t, shift);
    return {
      primal: [whole],
      time: t,
      rate: pace,
      duals: adjoints(system.complete(solver), gradients),
    };
  }

  private snapshots(stage: Stage, course: Course): Snapshot[] {
    const { on, dynamics } = stage;
    const { pictured, schedule } = this;
    const { states } = this.watched === this.all ? course : this.record(stage, pictured, new Set(pictured)).course;
    return pictured.flatMap((index) => {
      const { x, rate } = states.get(index) ?? {};
      if (!x) return [];
      const wholeRate = rate && schedule.age(index) > 0 ? dynamics.scatter(rate, new Float64Array(on.size)) : undefined;
      return { on, x: dynamics.system.extend(x), rate: wholeRate, time: this.asked[index] };
    });
  }
}

/** `thin` allows a pass to list only some of the times among its outputs. */
export function transientStudy(
  equations: CellEquations,
  times: readonly number[],
  thin: boolean,
): StudyPass<Findings<TransientResult>> {
  const schedule = new Schedule(equations, times);
  checkTransient(equations, schedule);
  checkTouching(equations, schedule);
  const transient = new Transient(equations, schedule, times, thin);
  return (on, leeway = 0) => {
    try {
      return transient.pass(on, leeway);
    } catch (error) {
      // Long steps may stray where short ones would not.
      if (!(error instanceof SolveError && leeway > equations.cell.tolerance)) throw error;
      return transient.pass(on, 0);
    }
  };
}
