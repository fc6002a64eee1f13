import { InputError, SolveError } from "../../base/errors.ts";
import { termsOf } from "../../forms/terms.ts";
import { Invariants, MeanJacobian } from "../../solvers/periodic/averaged.ts";
import { Cycle, type Observer, type Resolution } from "../../solvers/periodic/cycle.ts";
import type { PeriodicMap, Shot } from "../../solvers/periodic/shooting.ts";
import { stepCount } from "../../solvers/periodic/time-grid.ts";
import { FractionalSystem } from "../../solvers/response/fractional.ts";
import type { Assembly, LinearSolver, System } from "../../solvers/systems/assembly.ts";
import { unlessSingular } from "../../solvers/systems/singular.ts";
import { type ErrorNorm, justBefore, SplitSystem, type State } from "../../solvers/time/index.ts";
import type { Source } from "../physics.ts";
import type { Evolution } from "../transient/evolution.ts";
import { Sensitivity } from "../transient/sensitivity.ts";
import { FRACTIONAL_SHARE, READING_DISTANCE } from "../tuning.ts";
import { driveAt, waveformAt } from "../waveform.ts";
import { Means } from "./means.ts";
import { Reading, type Setting } from "./reading.ts";

/** A drift of an invariant counts only if it moves the state by more than this share in a cycle. Less is rounding. */
const LEAST_DRIFT = 1e-10;

/** The map from the start of a period to its end, on one discretisation. */
export class Orbit implements PeriodicMap {
  readonly nonlinearWeights: Float64Array;
  readonly weights: Float64Array;
  /** What the sum of exponentials for a constant-phase element leaves out. */
  readonly neglected: number = 0;
  resolution: Resolution;
  /** Of the latest cycle, if that was near enough to the periodic state to be read. */
  reading: Reading | undefined;
  /** The mean Jacobian, for whole vectors. */
  slow: LinearSolver | undefined;
  private readonly cycle: Cycle;
  private readonly system: System;
  private readonly fractional: FractionalSystem | undefined;
  private readonly steady: Assembly;
  /** The rows of the multipliers that hold the invariants in a steady state. */
  private readonly held: number[];
  private invariants: Invariants | undefined;
  private sensitivity: Sensitivity | undefined;
  private meanScales: Float64Array | undefined;
  /** The drives that vary. How far the steps' quadrature misses the mean of each is known, so the slow modes are spared it. */
  private readonly sources: readonly Source[];
  private biases: Float64Array = new Float64Array(0);
  private readonly whole: Float64Array;
  private readonly reference: Float64Array;

  /** The invariants keep the values that they have in the whole state `reference`. */
  constructor(
    private readonly setting: Setting,
    private readonly evolution: Evolution,
    reference: Float64Array,
    private readonly tolerance: number,
  ) {
    const { equations, phases, recorder, stops } = setting;
    const { on, dynamics } = recorder;
    this.held = equations.pieces.flatMap(({ conserved = [] }) => conserved.map((each) => on.indexOf(each)));
    if (dynamics.orders.some((order) => order < 1)) {
      if (this.held.length > 0) {
        throw new InputError(
          "With a constant-phase element, a charge or an amount that nothing lets out settles only as a power of time. Give the element kinetics and hold each species on some edge, or use a transient study.",
          ["study"],
        );
      }
      const { asked, probed, period } = phases;
      const ages = [asked, probed].flatMap((each) => each.times.map((_, k) => each.age(k) || period));
      const shortest = ages.reduce((least, age) => Math.min(least, age), period / 1000);
      this.neglected = Math.max(1e-12, FRACTIONAL_SHARE * tolerance);
      this.fractional = new FractionalSystem(dynamics, 1 / period, 10 / shortest, this.neglected);
      evolution.stepper.fractional = this.fractional;
    }
    this.system = this.fractional ?? dynamics.system;
    this.nonlinearWeights = this.system.weights;
    this.weights = this.padded(dynamics.stateWeights());
    this.sources = phases.whole.sources.filter(({ waveform }) => waveform.before !== undefined);
    this.steady = on.assemble(termsOf("steady"));
    this.whole = new Float64Array(on.size);
    this.reference = this.fromWhole(reference);
    this.resolution = { grid: [], local: tolerance, adapts: true };
    const vetoes = equations.inTime.flatMap(({ veto }) => veto?.(on) ?? []);
    const { system } = this;
    this.cycle = new Cycle(system, {
      bounds: phases.bounds,
      times: stops.map(({ t }) => Math.min(t, phases.bounds[phases.bounds.length - 1])),
      errorNorm: (error, x, shift = 0) =>
        Math.max(this.norm(error, x), this.sensitivity?.ofState(this.head(error), shift) ?? 0),
      rateNorm: (error) => this.sensitivity?.ofRate(this.head(error)) ?? 0,
      surfaceNorm: system instanceof SplitSystem ? this.normOn(system.surface) : undefined,
      longestStep: phases.whole.hasFormula ? (t) => 2 * phases.whole.longestStep(t, true) : undefined,
      veto: ({ x, t }) => vetoes.map((veto) => veto(dynamics.scatter(x, this.whole), t)).find(Boolean),
    });
  }

  fromWhole(whole: Float64Array): Float64Array {
    return this.padded(this.evolution.dynamics.system.restrict(whole));
  }

  norm(change: Float64Array, x: Float64Array): number {
    return this.evolution.norm.measure(this.head(change), this.head(x));
  }

  shoot(x: Float64Array, isFar: boolean, distance: number): Shot | string {
    const { dynamics, norm } = this.evolution;
    const before = this.reading;
    // A grid that was laid out far from the periodic state may be fine in the wrong places.
    if (isFar && this.resolution.adapts) this.resolution.grid.length = 0;
    const isNear = distance <= READING_DISTANCE * Math.sqrt(this.tolerance);
    const reading = isNear ? new Reading(this.setting, this.meanScales) : undefined;
    const jacobian = isFar ? new MeanJacobian(this.steady) : undefined;
    const drives = new Means(this.sources.length, ({ t }, out) => {
      for (const [k, { waveform }] of this.sources.entries())
        out[k] = waveformAt(waveform, t) - driveAt(waveform, null);
    });
    const steps = stepCount(this.resolution.grid);
    this.reading = undefined;
    const end = this.cycle.run(x, this.resolution, {
      tried: (nodes) => drives.tried(nodes) + (reading?.tried(nodes) ?? 0),
      taken: (state, share) => {
        norm.note(this.head(state.x));
        this.sensitivity?.moveTo(this.head(state.x), state.t);
        jacobian?.add(dynamics.scatter(state.x, this.whole), justBefore(state.t), share);
        drives.taken();
        reading?.taken(state);
      },
      output: (index, state) => reading?.output(index, state),
      arrive: (t, state) => reading?.arrive(t, state),
    });
    if (typeof end === "string") return end;
    this.biases = drives.values;
    if (jacobian) this.linearise(jacobian);
    const regridded = stepCount(this.resolution.grid) !== steps;
    if (reading) this.adopt(reading, x);
    return { end, regridded, change: reading && before ? reading.distanceFrom(before) : Number.POSITIVE_INFINITY };
  }

  correction(x: Float64Array, moved: Float64Array): Float64Array {
    const { invariants, reference, cycle } = this;
    const step = this.stored(invariants?.project(moved) ?? moved);
    const { on, dynamics } = this.setting.recorder;
    for (const [k, { row, factor }] of this.sources.entries())
      step[dynamics.kept.indexOf(on.indexOf(row))] -= factor * this.biases[k] * cycle.period;
    const solver = { solve: (load: Float64Array) => load.set(this.respond(this.toWhole(load), false)) };
    (this.fractional?.withPast(solver, 0) ?? solver).solve(step);
    for (let i = 0; i < step.length; i++) step[i] = moved[i] + step[i] / cycle.period;
    if (!invariants) return step;
    const departure = invariants.project(step.map((value, i) => value + x[i] - reference[i]));
    return departure.map((value, i) => value + reference[i] - x[i]);
  }

  /** Steps through the cycle from x once more, and shows it to an observer. */
  replay(x: Float64Array, observer: Partial<Observer>): Float64Array {
    const idle = { tried: () => 0, taken() {}, output() {}, arrive() {} };
    const end = this.cycle.run(x, this.resolution, { ...idle, ...observer });
    if (typeof end !== "string") return end;
    throw new SolveError(`The periodic state was lost: ${end}`);
  }

  /** Throws if a cycle adds more to an invariant than its errors can, given how much goes in and out during it. */
  checkBalance(x: Float64Array): void {
    const { invariants } = this;
    if (!invariants) return;
    const first = invariants.of(x);
    const gross = new Float64Array(first.length);
    let last = first;
    const taken = (state: State): void => {
      const now = invariants.of(state.x);
      for (let k = 0; k < now.length; k++) gross[k] += Math.abs(now[k] - last[k]);
      last = now;
    };
    const moved = this.replay(x, { taken }).map((value, i) => value - x[i]);
    const drift = invariants.project(moved).map((value, i) => moved[i] - value);
    const isOneWay = gross.some((sum, k) => Math.abs(last[k] - first[k]) > this.tolerance * sum);
    if (!isOneWay || !(this.norm(drift, x) > LEAST_DRIFT)) return;
    throw new InputError(
      "There is no periodic state: each period leaves the cell with more or less of a species, or of charge, than it had. Fix a concentration on some edge, balance the drives, or use a transient study.",
      ["study"],
    );
  }

  private linearise(jacobian: MeanJacobian): void {
    this.slow = unlessSingular(() => jacobian.factorise()) ?? undefined;
    if (!this.slow)
      throw new SolveError(
        "There is no single periodic state: the mean of some unknown is fixed by nothing. Check the drives and conditions.",
      );
    const respond = (row: number, transposed: boolean): Float64Array =>
      this.respond(new Float64Array(this.whole.length).fill(1, row, row + 1), transposed);
    if (this.held.length > 0) this.invariants = new Invariants(this.held, respond, (x) => this.stored(x));
  }

  /** Takes the scales of a cycle as those to which the next holds its steps. */
  private adopt(reading: Reading, x: Float64Array): void {
    const { equations, recorder } = this.setting;
    const { outputs } = equations;
    reading.finish();
    this.reading = reading;
    this.meanScales = reading.meanScales.list();
    const scales = reading.scalesByTime()(-1);
    const isInterior = this.setting.stops.some(({ isProbed }) => !isProbed);
    const known = isInterior ? scales : this.meanScales;
    this.evolution.norm.mostCurrent =
      known[outputs.findIndex(({ role }) => role === "current")] ?? Number.POSITIVE_INFINITY;
    this.sensitivity = new Sensitivity(recorder.dynamics, outputs, recorder.measures, known, this.head(x));
  }

  private normOn(unknowns: Int32Array): ErrorNorm {
    const own = this.evolution.norm.on(unknowns);
    let [of, magnified]: [Sensitivity?, ReturnType<Sensitivity["on"]>?] = [];
    return (error, x, shift = 0) => {
      if (of !== this.sensitivity) [of, magnified] = [this.sensitivity, this.sensitivity?.on(unknowns)];
      return Math.max(own(error, x), magnified?.(error, shift) ?? 0);
    };
  }

  /** Solves the mean equations for a whole load, and returns the unknowns that are stepped. */
  private respond(load: Float64Array, transposed: boolean): Float64Array {
    this.slow?.solve(load, transposed);
    return this.evolution.dynamics.system.restrict(load);
  }

  private toWhole(load: Float64Array): Float64Array {
    return this.evolution.dynamics.scatter(load, new Float64Array(this.whole.length));
  }

  private stored(x: Float64Array): Float64Array {
    const out = new Float64Array(x.length);
    this.system.store(x, out);
    return out;
  }

  private head(x: Float64Array): Float64Array {
    return this.fractional?.head(x) ?? x;
  }

  private padded(x: Float64Array): Float64Array {
    const longer = new Float64Array(this.system.size);
    longer.set(x);
    return longer;
  }
}
