import { bisectLeft, least } from "d3-array";
import { SolveError } from "../../base/errors.ts";
import { krylovBasis } from "../../solvers/reduced/basis.ts";
import { Defect } from "../../solvers/reduced/defect.ts";
import { ReducedModel } from "../../solvers/reduced/model.ts";
import { type Partition, partition } from "../../solvers/reduced/partition.ts";
import type { Moment } from "../../solvers/response/jump.ts";
import { SingularMatrixError } from "../../solvers/systems/singular.ts";
import { justBefore, SplitSystem } from "../../solvers/time/index.ts";
import { LEAST_ENTRIES, LONG_RUN, MODEL_CHECK, MODEL_SHARE, PILOT, SHIFT_RATIO } from "../tuning.ts";
import type { Course } from "./course.ts";
import type { SteppedRun, Stepper } from "./stepper.ts";
import { Trail } from "./trail.ts";

/** A model is made more precise by at most this factor at a time, and is given up if that does not cut its error by the second. */
const TIGHTENING = { most: 100, leastGain: 5 };
/** A state that changes faster than this over its age follows a fast law or a drive, and the bulk does not. */
const MOST_PACE = 1e3;
/** A current density at a point errs at first order in the model's error, and totals at second, so it starts this much stricter. */
const FOR_DENSITY = 20;
/** The highest shift, over the fastest rate. At 2, the first model of a step was often too crude. */
const HIGHEST_SHIFT = 8;
/** The work of building a model grows as the square of its vectors. With more than this, it costs as much as a whole run. */
const MOST_VECTORS = 160;
/** Each state that is inspected gives so many changes of the surface. */
const CHANGES_PER_STATE = 2;

/** Steps a reduced model of a linear bulk in place of the whole system, and measures what that costs the outputs. */
export class Reducer {
  private partition: Partition | undefined;
  private model: ReducedModel | undefined;
  private isGivenUp = false;
  private shifts: number[] = [];
  /** How the surface had changed at the most distinct times of each run so far, by the whole equations. */
  private changes: Float64Array[] = [];
  /** The fastest rate of change that a run has shown. */
  private fastest = 0;
  /** Takes the sizes that the latest run reached out of the norm. Those of a bad model would excuse later errors. */
  private forget: (() => void) | undefined;
  /** Of the last model that was not precise enough. */
  private lastError = Number.POSITIVE_INFINITY;

  /** Undefined where no model can serve, or none would pay. */
  static of(stepper: Stepper, start: Float64Array): Reducer | undefined {
    const { equations, schedule, dynamics, isRough } = stepper;
    const { system } = dynamics;
    const end = schedule.times[schedule.times.length - 1];
    if (!(system instanceof SplitSystem) || equations.until || equations.has("hasBranches") || end === 0)
      return undefined;
    const entries = system.interior.reduce((sum, { values }) => sum + values.length, 0);
    const stretches = schedule.switches.filter((t) => t < end).length;
    const steps = stepper.expectedSteps + (isRough ? 0 : LONG_RUN.stepsPerTime * schedule.times.length);
    const length = Math.max(stretches, (steps - LONG_RUN.beyond) / LONG_RUN.stepsPerStretch);
    const least = Math.max(LEAST_ENTRIES.ever, LEAST_ENTRIES[isRough ? "rough" : "accurate"] / length);
    // With more vectors than this, a step of the model would cost about as much as one of the whole.
    const mostVectors = Math.min(Math.sqrt(entries / 4), system.size / 6, MOST_VECTORS);
    return entries > least ? new Reducer(stepper, system, start, mostVectors) : undefined;
  }

  private constructor(
    private readonly stepper: Stepper,
    private readonly system: SplitSystem,
    private readonly start: Float64Array,
    private readonly mostVectors: number,
  ) {}

  get isUsable(): boolean {
    return !this.isGivenUp && this.stepper.history.strictness < Number.POSITIVE_INFINITY;
  }

  /** As `Stepper.run`, with the model's errors in the course. Undefined if the whole system must be stepped after all. */
  run(indices: readonly number[], course: Course, checks: boolean): SteppedRun | undefined {
    this.forget = this.stepper.history.norm.checkpoint();
    try {
      this.model ??= this.fitted(indices);
      const run = this.model && this.follow(this.model, indices, course, checks);
      if (run) return run;
    } catch (error) {
      // The whole system will say whether the failure is its own.
      if (!(error instanceof SolveError || error instanceof SingularMatrixError)) throw error;
    }
    [this.model, this.isGivenUp] = [undefined, true];
    this.forget();
    // A finer mesh has room for a larger model, but nothing else would go better there.
    if (this.mostVectors === MOST_VECTORS) this.stepper.history.strictness = Number.POSITIVE_INFINITY;
    return undefined;
  }

  /** If the model errs by more than its share, asks for a better one or for none, and says that it did. */
  tighten(error: number): boolean {
    const { history, tolerance, isRough } = this.stepper;
    const excess = error / (tolerance * (isRough ? 1 : MODEL_SHARE));
    if (!this.model || excess <= 1) return false;
    const gains = TIGHTENING.leastGain * error < this.lastError;
    history.strictness = gains
      ? this.strictness * Math.min(TIGHTENING.most, 3 * excess ** 0.75)
      : Number.POSITIVE_INFINITY;
    [this.model, this.lastError] = [undefined, error];
    this.forget?.();
    return true;
  }

  private get strictness(): number {
    const { equations, history } = this.stepper;
    return Math.max(history.strictness, equations.outputs.some(({ role }) => role === "density") ? FOR_DENSITY : 1);
  }

  /** A first, rough run has uniform surfaces. The defects of its states show which shapes the surfaces really take. */
  private fitted(indices: readonly number[]): ReducedModel | undefined {
    const { schedule, tolerance } = this.stepper;
    if (this.changes.length === 0) {
      const { scale, modes } = this.system.assembly;
      const uniform = Float64Array.from(this.system.surface, (i) => (modes?.[i] ? 0 : scale[i] || 1));
      const pilot = this.build([uniform], PILOT.precision, 0);
      if (!pilot) return undefined;
      const trail = new Trail(pilot, schedule);
      this.stepper.roughened(PILOT.tolerance).run(this.start, schedule.choose(6, 30, indices), undefined, trail);
      this.inspect(trail);
    }
    const precision = Math.min(PILOT.precision, tolerance) / this.strictness;
    return this.changes.length > 0 ? this.build(this.changes, precision, MODEL_CHECK.extraShare) : undefined;
  }

  private build(changes: Float64Array[], precision: number, extraShare: number): ReducedModel | undefined {
    const { system, start, mostVectors } = this;
    const { times } = this.stepper.schedule;
    const fastest = times.reduce((most, t, k) => (t > 0 ? Math.max(most, 1 / this.waitBefore(k)) : most), this.fastest);
    // Powers of 2 share their factorisations with the estimate of the error in space.
    const lowest = Math.round(Math.log2(2 / times[times.length - 1]));
    // A state holds what went on at a fraction of its age, and a stricter model must follow more of that.
    const highest = extraShare > 0 ? HIGHEST_SHIFT * fastest * Math.sqrt(this.strictness) : fastest;
    const count = 1 + Math.ceil((Math.log2(highest) - lowest) / Math.log2(SHIFT_RATIO));
    const shifts = Array.from({ length: count }, (_, k) => 2 ** lowest * SHIFT_RATIO ** k);
    this.shifts = shifts;
    this.partition ??= partition(system);
    const bases = krylovBasis(system, this.partition, { start, changes, shifts, precision, mostVectors, extraShare });
    return bases && new ReducedModel(system, bases, start);
  }

  /** The time at which a run stops has no scale to weigh a model's error by, so such a run is left to the whole system. */
  private follow(
    model: ReducedModel,
    indices: readonly number[],
    course: Course,
    checks: boolean,
  ): SteppedRun | undefined {
    const { stepper, start } = this;
    const { schedule } = stepper;
    const trail = new Trail(model, schedule, new Set(checks ? schedule.choose(MODEL_CHECK.times, 3, indices) : []));
    const run = stepper.run(start, indices, course, trail);
    if (run.stop) return undefined;
    if (checks) {
      const check = new Trail(model.smaller(), schedule, trail.compared, trail);
      const others = new Map([...stepper.run(start, indices, undefined, check).befores, ...check.states]);
      for (const [index, state] of [...trail.states, ...run.befores.filter(([index]) => trail.compared.has(index))]) {
        const other = others.get(index);
        if (!other) return undefined;
        course.compare(index, model.extended(state), check.model.extended(other));
      }
    }
    this.inspect(trail, course);
    return { ...run, befores: run.befores.map(([index, moment]) => [index, this.arrival(model, index, moment)]) };
  }

  /** Finds the defects of a run's most distinct states. They show what both a model and its check lack. */
  private inspect(trail: Trail, course?: Course): void {
    const { history, tolerance, schedule } = this.stepper;
    const { model } = trail;
    const unknowns = history.norm.among(model.kept);
    const count = Math.ceil(4 - 1.5 * Math.log10(tolerance));
    const found = trail.mostDistinct(count, history.norm).flatMap((visit) => {
      const { t, x, rate, age, share } = visit;
      const pace = Math.max(1 / age, history.norm.measure(rate, x, unknowns));
      this.fastest = Math.max(this.fastest, share * Math.min(pace, MOST_PACE / age));
      const defect = new Defect(model, visit, t, this.shiftNear(pace));
      course?.weigh(Math.min(bisectLeft(schedule.times, justBefore(t)), schedule.times.length - 1), defect, share);
      return defect.surfaceChanges(CHANGES_PER_STATE).map((change) => change.map((value) => Math.sqrt(share) * value));
    });
    this.changes.push(...found);
  }

  /** The whole state just before a time on a switch. The jump is found from the whole equations, so it is put on them. */
  private arrival(model: ReducedModel, index: number, moment: Moment): Moment {
    const t = this.stepper.schedule.times[index];
    if (t === 0) return { x: this.start, rate: new Float64Array(this.start.length) };
    return new Defect(model, moment, justBefore(t), this.shiftNear(1 / this.waitBefore(index))).corrected();
  }

  /** How long the drives have been smooth before a time. */
  private waitBefore(index: number): number {
    const { times, switches } = this.stepper.schedule;
    return times[index] - switches[bisectLeft(switches, times[index]) - 1];
  }

  /** The bulk has been factorised at the model's shifts already. */
  private shiftNear(rate: number): number {
    return least(this.shifts, (shift) => Math.abs(Math.log(shift / rate))) ?? rate;
  }
}
