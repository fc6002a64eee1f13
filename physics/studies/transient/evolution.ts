import { InputError } from "../../../base/errors.ts";
import type { Discretisation } from "../../../forms/discretisation.ts";
import type { Dynamics } from "../../../solvers/response/dynamics.ts";
import { instantStep } from "../../../solvers/response/jump.ts";
import { type Input, Superposition } from "../../../solvers/response/superposition.ts";
import { integrate, toTolerance } from "../../../solvers/time/index.ts";
import type { CellEquations } from "../../cell/equations.ts";
import { chargingRates } from "../linear.ts";
import type { RunNorm } from "./norm.ts";
import type { Schedule } from "./schedule.ts";

/** Is shown the state at each time that was asked for. At a switch there is no rate. It must copy what it keeps. */
export type Observer = (index: number, x: Float64Array, rate: Float64Array | null) => void;

export interface Outcome {
  /** Of the integration in time. */
  readonly error: number;
  /** Why the run ended early, and when. */
  readonly stop?: { readonly reason: string; readonly time: number };
}

/** Beyond this many pairs of a switch and a later time, stepping is cheaper than superposing. */
const MOST_PAIRS = 50_000;
/** Time may have this part of the tolerance. */
const SHARE = 0.3;

function fractionalTerminal({ terminals }: CellEquations): string | undefined {
  return terminals.find(({ electrode }) => (electrode.capacitance?.alpha ?? 1) !== 1)?.name;
}

/** Linear, with modes that do not ring, and driven by straight pieces. */
function canSuperpose({ terminals, isLinear }: CellEquations, { waveforms }: Schedule): boolean {
  const orders = new Set(terminals.flatMap(({ electrode }) => electrode.capacitance?.alpha ?? []));
  return (
    isLinear &&
    orders.size <= 1 &&
    waveforms.every(({ kind }) => kind === "pieces") &&
    terminals.every(({ electrode }) => electrode.series.inductance === 0)
  );
}

export function checkMemory(equations: CellEquations, schedule: Schedule): void {
  const name = fractionalTerminal(equations);
  if (name === undefined || canSuperpose(equations, schedule)) return;
  throw new InputError(
    "A transient with a constant-phase element needs linear kinetics, steps or ramps, no inductance, and one alpha for all electrodes. Use those, or a plain capacitance.",
    ["electrodes", name, "capacitance"],
  );
}

/** A cell's course in time on one discretisation. */
export class Evolution {
  /** The reciprocal of a time so short that nothing stored changes in it. */
  instant: number;
  private superposition: Superposition | undefined;
  private readonly tolerance: number;

  constructor(
    private readonly equations: CellEquations,
    private readonly schedule: Schedule,
    private readonly on: Discretisation,
    readonly dynamics: Dynamics,
    private readonly norm: RunNorm,
    private start: Float64Array,
  ) {
    this.tolerance = SHARE * equations.cell.tolerance;
    const rates = chargingRates(equations);
    const wait = schedule.times.find((t) => t > 0) ?? 1;
    this.instant =
      rates.length > 0 ? Math.max(...rates) * Math.min(1e12, Math.max(1e8, 3e3 / this.tolerance)) : 1e18 / wait;
    equations.clock.from = 0;
    const uneven = on.assemble(equations.termsOf("rest")).parts.filter(({ role }) => role === "active");
    if (uneven.length > 0 && !schedule.startsSteady) {
      const charge = new Float64Array(on.size);
      for (const part of uneven) part.addResidual(new Float64Array(on.size), 0, charge);
      this.start = instantStep(dynamics, start, 0, this.instant, dynamics.system.restrict(charge));
    }
    norm.attach(
      dynamics,
      start,
      equations.terminals.map(({ current }) => on.indexOf(current)),
    );
  }

  run(indices: readonly number[], observe: Observer): Outcome {
    const { equations, schedule } = this;
    const cheap = schedule.switches.length * schedule.times.length <= MOST_PAIRS;
    const superposes = canSuperpose(equations, schedule) && (cheap || fractionalTerminal(equations) !== undefined);
    return superposes ? this.superpose(indices, observe) : this.step(indices, observe);
  }

  /** Shows the state just after a switch, and returns its error. The first step takes up the impulse in a lead. */
  private jump(index: number, before: Float64Array, observe: Observer): number {
    const { dynamics, norm, schedule } = this;
    const t = schedule.times[index];
    this.equations.clock.from = t;
    let best = { x: before, error: Number.POSITIVE_INFINITY };
    for (let round = 0; round < 4; round++) {
      const shift = this.instant * 100 ** round;
      const x = instantStep(dynamics, instantStep(dynamics, before, t, shift), t, shift);
      const drift = instantStep(dynamics, x, t, shift).map((value, i) => value - x[i]);
      const error = 3 * norm.measure(drift, x);
      if (error < best.error) best = { x, error };
      if (error <= this.tolerance || error > best.error) break;
    }
    norm.note(best.x);
    observe(index, best.x, null);
    return best.error;
  }

  private inputs(): Input[] {
    const { equations, schedule, dynamics, start, on } = this;
    const { system } = dynamics;
    equations.clock.from = 0;
    const imbalance = new Float64Array(system.size);
    system.residual(start, 0, imbalance);
    const inputs = schedule.waveforms.flatMap((waveform, k) => {
      const pieces =
        waveform.kind === "pieces" ? waveform.pieces.filter(({ time }) => schedule.switches.includes(time)) : [];
      const row = dynamics.kept.indexOf(on.indexOf(equations.terminals[k].potential));
      const factor = equations.wiring.driveFactor(k);
      const onsets = pieces.map(({ time, value, slope }, j) => {
        const last = pieces[j - 1];
        if (!last) return { time, step: -imbalance[row] / factor, ramp: slope };
        return { time, step: value - last.value - last.slope * (time - last.time), ramp: slope - last.slope };
      });
      imbalance[row] = 0;
      const load = new Float64Array(system.size);
      load[row] = factor;
      return { load, onsets: onsets.filter(({ step, ramp }) => step !== 0 || ramp !== 0) };
    });
    // What else is out of balance at the start, such as a galvanic couple, acts as one more step.
    const rest = !schedule.startsSteady && imbalance.some((value) => value !== 0);
    return [...inputs, { load: imbalance, onsets: rest ? [{ time: 0, step: -1, ramp: 0 }] : [] }].filter(
      ({ onsets }) => onsets.length > 0,
    );
  }

  private superpose(indices: readonly number[], observe: Observer): Outcome {
    const { schedule, dynamics, start, norm, equations } = this;
    this.superposition ??= new Superposition(
      dynamics,
      start,
      this.inputs(),
      schedule.times,
      Math.max(1e-11, 0.03 * this.tolerance),
    );
    const [x, rate] = [start.slice(), start.slice()];
    let { error } = this.superposition;
    for (const index of indices.filter((k) => schedule.age(k) > 0)) {
      this.superposition.at(schedule.times[index], x, rate);
      equations.clock.from = schedule.origins[index];
      norm.note(x);
      observe(index, x, rate);
    }
    for (const index of indices.filter((k) => schedule.age(k) === 0)) {
      this.superposition.at(schedule.times[index], x, rate);
      error = Math.max(error, this.jump(index, x, observe));
    }
    return { error };
  }

  private step(indices: readonly number[], observe: Observer): Outcome {
    const { schedule, dynamics, norm, equations } = this;
    const { times } = schedule;
    const final = times[indices[indices.length - 1]];
    const between = indices.filter((k) => schedule.age(k) > 0);
    const onSwitch = new Map(indices.filter((k) => schedule.age(k) === 0).map((k) => [times[k], k]));
    const befores = new Map<number, Float64Array>([[0, this.start]]);
    const unknown = schedule.waveforms.some(({ kind }) => kind === "function");
    const outcome: { errorEstimate: number; stop?: Outcome["stop"] } =
      final === 0
        ? { errorEstimate: 0 }
        : toTolerance(this.tolerance, (tolerance) => {
            const latest = this.start.slice();
            const run = integrate(dynamics.system, this.start, {
              times: [...between.map((k) => times[k]), ...(onSwitch.has(final) ? [final] : [])],
              switches: schedule.switches.filter((t) => t > 0 && t < final),
              tolerance,
              // A formula may hold a pulse that long steps would pass over.
              longestStep: unknown ? final / 50 : undefined,
              errorNorm: (error, x) => norm.measure(error, x),
              enter(from) {
                equations.clock.from = from;
                if (onSwitch.has(from)) befores.set(from, latest.slice());
              },
              stepped({ x }) {
                latest.set(x);
                norm.note(x);
              },
              output(k, { x, rate }) {
                if (k < between.length) observe(between[k], x, rate);
                else befores.set(final, x.slice());
              },
            });
            const { errorEstimate, reason, last } = run;
            return { errorEstimate, stop: reason === undefined ? undefined : { reason, time: last.t } };
          });
    let error = outcome.errorEstimate;
    for (const [t, index] of onSwitch) {
      const before = befores.get(t);
      if (before) error = Math.max(error, outcome.errorEstimate + this.jump(index, before, observe));
    }
    return { error, stop: outcome.stop };
  }
}
