import type { Discretisation } from "../../../forms/discretisation.ts";
import type { LinearSolver } from "../../../solvers/assembly.ts";
import { Dynamics } from "../../../solvers/response/dynamics.ts";
import { instantSteps, type Moment } from "../../../solvers/response/jump.ts";
import { type Input, Superposition } from "../../../solvers/response/superposition.ts";
import { SplitSystem } from "../../../solvers/time/index.ts";
import type { CellEquations } from "../../cell/equations.ts";
import { driveAt } from "../../waveform.ts";
import { chargingRates } from "../linear.ts";
import { chargingJumps, onlyBends } from "./bends.ts";
import type { Course } from "./course.ts";
import type { RunNorm } from "./norm.ts";
import type { Schedule } from "./schedule.ts";
import { type Outcome, type Pace, Stepper } from "./stepper.ts";

/** Beyond this many pairs of a switch and a later time, stepping is cheaper than superposing. */
const MOST_PAIRS = 50_000;
/** Of many times between two switches, about so many are computed and the rest interpolated. */
const COMPUTED = 150;
const MOST_AGES = 4e6;
/** Time is given this part of the tolerance. */
const SHARE = 0.4;

/** Linear, with modes that do not ring, and driven by straight pieces that are not too many. */
function canSuperpose({ terminals, isLinear, transport }: CellEquations, schedule: Schedule): boolean {
  const { waveforms } = schedule;
  const [switches, times] = [schedule.switches.length, schedule.times.length];
  return (
    switches * Math.min(times, COMPUTED * switches) <= MOST_PAIRS &&
    switches * times <= MOST_AGES &&
    isLinear &&
    !transport?.velocity &&
    waveforms.every(({ kind }) => kind === "pieces") &&
    terminals.every(({ electrode }) => electrode.series.inductance === 0)
  );
}

export function dynamicsOf(equations: CellEquations, schedule: Schedule, on: Discretisation): Dynamics {
  const assembly = on.assemble(equations.termsOf("dynamic"));
  return new Dynamics(assembly, (!canSuperpose(equations, schedule) && SplitSystem.of(assembly)) || undefined);
}

/** A cell's course in time on one discretisation. */
export class Evolution {
  /** The reciprocal of a time so short that nothing stored changes in it. */
  instant: number;
  /** Any time can be had at once, without those before it. */
  readonly superposes: boolean;
  /** Its steps are too long for the cell's tolerance. */
  readonly isRough: boolean;
  readonly stepper: Stepper;
  private superposition: Superposition | undefined;
  private readonly tolerance: number;

  constructor(
    private readonly equations: CellEquations,
    private readonly schedule: Schedule,
    private readonly on: Discretisation,
    readonly dynamics: Dynamics,
    private readonly norm: RunNorm,
    private start: Float64Array,
    pace: Pace,
    leeway: number,
  ) {
    this.superposes = dynamics.orders.length <= 1 && canSuperpose(equations, schedule);
    this.isRough = !this.superposes && leeway > equations.cell.tolerance;
    this.tolerance = SHARE * (this.isRough ? leeway : equations.cell.tolerance);
    this.stepper = new Stepper(equations, schedule, on, dynamics, norm, pace, this.tolerance, this.isRough);
    const rates = chargingRates(equations);
    const wait = schedule.times.find((t) => t > 0) ?? 1;
    this.instant =
      rates.length > 0 ? Math.max(...rates) * Math.min(1e12, Math.max(1e8, 3e3 / this.tolerance)) : 1e18 / wait;
    const uneven = on.assemble(equations.termsOf("rest")).parts.filter(({ role }) => role === "active");
    if (uneven.length > 0 && !schedule.startsSteady) {
      const charge = new Float64Array(on.size);
      for (const part of uneven) part.addResidual(on.start(), 0, charge);
      const charged = instantSteps(dynamics, start, 0, this.instant, dynamics.system.restrict(charge))().x;
      // The currents and fluxes of that instant are impulses, whose rounding would swamp all later ones.
      this.start = charged.map((value, i) => (dynamics.weights[i] > 0 ? value : start[i]));
    }
    norm.attach(
      dynamics,
      start,
      equations.terminals.map(({ current }) => on.indexOf(current)),
    );
  }

  run(indices: readonly number[], course: Course): Outcome {
    return this.superposes ? this.superpose(indices, course) : this.step(indices, course);
  }

  /** At the start of a run from rest nothing is depleted yet, so rate constants need no ceiling. */
  withLawsAt<Result>(t: number, work: () => Result): Result {
    const solutes = t === 0 && this.equations.startsAtRest ? this.equations.transport?.solutes : undefined;
    if (!solutes) return work();
    solutes.kineticCeiling = Number.POSITIVE_INFINITY;
    try {
      return work();
    } finally {
      solutes.kineticCeiling = solutes.ceiling;
    }
  }

  /** A rate near this one at which the equations are cheap to factorise. */
  rateNear(rate: number): number {
    return this.dynamics.system instanceof SplitSystem ? 2 ** Math.round(Math.log2(rate)) : rate;
  }

  /** Factorises the equations for a change at some rate. */
  atRate(x: Float64Array, t: number, rate: number): LinearSolver {
    return this.stepper.fractional?.atRate(x, t, rate) ?? this.dynamics.system.factorise(x, t, rate ** this.order);
  }

  /** Of the time derivatives, if they have but one. */
  get order(): number {
    const { orders } = this.dynamics;
    return orders.length === 1 ? orders[0] : 1;
  }

  /** Roughly the changes that the start and each drive's largest step or ramp bring about. */
  swings(): Float64Array[] {
    const { equations, schedule, dynamics, start, instant } = this;
    const { system } = dynamics;
    const first = new Float64Array(system.size);
    system.residual(start, 0, first);
    // Not at the very instant, when electrodes that touch pass any current.
    const sudden = system.factorise(start, 0, Math.min(instant, ...chargingRates(equations).map((rate) => 10 * rate)));
    sudden.solve(first);
    const later = schedule.waveforms.flatMap((_, k) => {
      const { size, duration } = schedule.largestChange(k);
      if (size === 0) return [];
      const change = new Float64Array(system.size);
      change[this.driveRow(k)] = size * this.driveFactor(k);
      (duration > 0 ? this.atRate(start, 0, 1 / duration) : sudden).solve(change);
      return change;
    });
    return [first, ...later];
  }

  private driveRow(k: number): number {
    const { terminals, transport } = this.equations;
    const row = transport?.drives[k - terminals.length]?.multiplier ?? terminals[k].potential;
    return this.dynamics.kept.indexOf(this.on.indexOf(row));
  }

  private driveFactor(k: number): number {
    const { terminals, wiring } = this.equations;
    return k < terminals.length ? wiring.driveFactor(k) : 1;
  }

  /** What the drives' slopes add at once: L dI/dt, in leads whose current is imposed. */
  private induced(x: Float64Array, t: number): Float64Array {
    const { equations, schedule, dynamics, instant } = this;
    const change = new Float64Array(x.length);
    const charge = (): Float64Array => {
      chargingJumps(equations, t).forEach((jump, k) => {
        if (jump !== 0) change[dynamics.kept.indexOf(this.on.indexOf(equations.terminals[k].current))] += jump;
      });
      return change;
    };
    if (equations.terminals.every(({ electrode }) => electrode.series.inductance === 0)) return charge();
    schedule.slopesAfter(t).forEach((slope, k) => {
      change[this.driveRow(k)] = (slope * this.driveFactor(k)) / instant;
    });
    dynamics.system.factorise(x, t, instant).solve(change);
    return charge();
  }

  /** Shows the state just after a switch, and returns its error. The first step takes up the impulse in a lead. */
  private jump(index: number, before: Float64Array, course: Course): number {
    const t = this.schedule.times[index];
    if (onlyBends(this.equations, t)) {
      const induced = this.induced(before, t);
      course.observe(
        index,
        before.map((value, i) => value + induced[i]),
      );
      return 0;
    }
    return this.withLawsAt(t, () => this.settle(index, before, course));
  }

  /** Tries ever shorter instants. They are ever worse conditioned, so the first that the readings cannot notice serves. */
  private settle(index: number, before: Float64Array, course: Course): number {
    const { dynamics, norm, schedule, equations } = this;
    const t = schedule.times[index];
    // Concentrations have not moved, whatever the leaves at a stepped edge make of them.
    const isUnmoved = t === 0 && equations.startsAtRest && equations.transport && chargingRates(equations).length === 0;
    const negligible = 0.1 * this.tolerance;
    const still: Moment = { x: before, rate: new Float64Array(before.length) };
    let best = { now: still, later: still, error: Number.POSITIVE_INFINITY, isStill: true };
    for (let round = 0; round < 4 && best.error > negligible; round++) {
      const shift = this.instant * 100 ** round;
      const next = instantSteps(dynamics, before, t, shift);
      let [, now, later] = [next(), next(), next()];
      // What the first step of a shorter instant leaves unsolved passes for a rate in the next.
      const extra = round > 0 ? 2 : 0;
      for (let step = 0; step < extra; step++) [now, later] = [later, next()];
      const moved = ((3 + extra) * norm.measure(later.rate, now.x)) / shift;
      const induced = this.induced(now.x, t);
      [now, later] = [now, later].map(({ x, rate }) => ({ x: x.map((value, i) => value + induced[i]), rate }));
      const isStill = isUnmoved || moved <= negligible;
      const error = isStill ? moved : course.drift(index, now, later);
      if (!(error < best.error)) break;
      best = { now, later, error, isStill };
    }
    norm.note(best.now.x);
    course.observe(index, best.now.x, best.now.rate, best.isStill ? undefined : best.later);
    return best.isStill && !isUnmoved ? best.error : 0;
  }

  private inputs(): Input[] {
    const { equations, schedule, dynamics, start } = this;
    const final = schedule.switches[schedule.switches.length - 1];
    const { system } = dynamics;
    const imbalance = new Float64Array(system.size);
    system.residual(start, 0, imbalance);
    const inputs = schedule.waveforms.flatMap((waveform, k) => {
      const pieces = waveform.kind === "pieces" ? waveform.pieces.filter(({ time }) => time <= final) : [];
      const row = this.driveRow(k);
      const factor = this.driveFactor(k);
      // On the switch at t = 0 a held concentration still has its earlier value.
      const lags = schedule.startsSteady && equations.transport?.drives[k - equations.terminals.length]?.isHeld;
      const first = lags ? driveAt(waveform, 0) - driveAt(waveform, null) : -imbalance[row] / factor;
      imbalance[row] = 0;
      const load = new Float64Array(system.size);
      load[row] = factor;
      return { load, pieces: pieces.map((piece) => ({ ...piece, value: piece.value - pieces[0].value + first })) };
    });
    // What else is out of balance at the start, such as a galvanic couple, acts as one more step.
    const isSwitchedOn = equations.transport?.model.boundaries.some(({ flux, waveforms }) =>
      flux.some((given, k) => given?.before !== undefined && !waveforms?.[k]),
    );
    const rest = (!schedule.startsSteady || isSwitchedOn) && imbalance.some((value) => value !== 0);
    return [...inputs, { load: imbalance, pieces: [{ time: 0, value: rest ? -1 : 0, slope: 0 }] }].filter(
      ({ pieces }) => pieces.some(({ value, slope }) => value !== 0 || slope !== 0),
    );
  }

  private superpose(indices: readonly number[], course: Course): Outcome {
    const { schedule, dynamics, start, norm } = this;
    this.superposition ??= new Superposition(
      dynamics,
      start,
      this.inputs(),
      schedule.times,
      Math.max(1e-11, 0.1 * this.tolerance),
    );
    const [x, rate] = [start.slice(), start.slice()];
    let { error } = this.superposition;
    for (const index of indices.filter((k) => schedule.age(k) > 0)) {
      this.superposition.at(schedule.times[index], x, rate);
      norm.note(x);
      course.observe(index, x, rate);
    }
    for (const index of indices.filter((k) => schedule.age(k) === 0)) {
      this.superposition.at(schedule.times[index], x, rate);
      error = Math.max(error, this.jump(index, x, course));
    }
    return { error };
  }

  private step(indices: readonly number[], course: Course): Outcome {
    const { error: stepped, stop, befores } = this.stepper.run(this.start, indices, course.observe);
    let error = stepped;
    for (const [index, before] of befores) error = Math.max(error, stepped + this.jump(index, before, course));
    return { error, stop };
  }
}
