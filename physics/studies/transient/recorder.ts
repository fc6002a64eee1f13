import type { Discretisation, Measure } from "../../../forms/discretisation.ts";
import { dot } from "../../../solvers/numerics/dot.ts";
import type { Dynamics } from "../../../solvers/response/dynamics.ts";
import type { Moment } from "../../../solvers/response/jump.ts";
import { imbalanceOf, type LinearSolver } from "../../../solvers/systems/assembly.ts";
import type { Reading } from "../../cell/readings.ts";

/** Is shown the state at each time of the study that lies between switches. Only its unknowns on electrodes are set. */
export type Watch = (t: number, x: Float64Array) => void;

/** Takes a cell's readings from the small system's states, and recovers the bulk only for those that need it. */
export class Recorder {
  readonly measures: Measure[];
  private abruptMeasures: Measure[] | undefined;
  /** For an affine reading that reaches into the bulk: its value at zero and its condensed gradient. */
  private readonly affine: ({ offset: number; gradient: Float64Array } | null)[];
  private readonly needsBulk: boolean;
  private readonly whole: Float64Array;
  private readonly wholeRate: Float64Array;

  constructor(
    readonly on: Discretisation,
    readonly dynamics: Dynamics,
    readonly readings: readonly Reading[],
    /** The places of the anodic currents that the error estimate covers at every time. */
    private readonly anodic: readonly number[],
    /** The places of each imposed current and of a concentration at its electrode. */
    private readonly supplies: readonly (readonly [number, number])[],
    private readonly watch?: Watch,
  ) {
    const { system } = dynamics;
    this.measures = readings.map((reading) => reading.bind(on, false));
    this.needsBulk = readings.some(({ local, affine }) => !local && !affine);
    this.whole = system.extend(new Float64Array(system.size));
    this.wholeRate = new Float64Array(on.size);
    this.affine = readings.map(({ local }, k) => {
      if (local || this.needsBulk) return null;
      const gradient = new Float64Array(on.size);
      return { offset: this.measures[k](this.whole, 0, gradient), gradient: dynamics.condense(gradient) };
    });
  }

  get abrupt(): Measure[] {
    this.abruptMeasures ??= this.readings.map((reading) => reading.bind(this.on, true));
    return this.abruptMeasures;
  }

  /** The largest current that flows against the total of its electrode, which is read just before its anodic current. */
  counterflow(row: Float64Array): number {
    return this.anodic.reduce((most, k) => Math.max(most, row[k] - Math.max(0, row[k - 1]) || 0), 0);
  }

  show(t: number, x: Float64Array): void {
    this.watch?.(t, this.dynamics.scatter(x, this.whole));
  }

  /** The largest imposed current over a concentration that feeds it. A potential magnifies errors in proportion to this. */
  depletion(row: Float64Array): number {
    return this.supplies.reduce((most, [i, c]) => Math.max(most, Math.abs(row[i] / row[c]) || 0), 0);
  }

  /** How far the rounding of a state alone can move each reading. */
  rounding(t: number, x: Float64Array, rate: Float64Array | undefined): Float64Array {
    const { dynamics } = this;
    const whole = dynamics.system.extend(x);
    const wholeRate = rate && dynamics.scatter(rate, this.wholeRate);
    const gradient = new Float64Array(whole.length);
    return Float64Array.from(this.measures, (measure) => {
      measure(whole, t, gradient.fill(0), wholeRate, 0);
      let sum = 0;
      for (let i = 0; i < whole.length; i++) sum += Math.abs(gradient[i] * whole[i]);
      return Number.EPSILON * sum;
    });
  }

  /**
   * Defect correction: how far each reading would move if a state were put back on its equations, by one backward Euler
   * step at the rate `shift`. The residual is formed from gradients, so it shows what a factorisation has lost.
   */
  defects(t: number, { x, rate }: Moment, solver: LinearSolver, shift: number): Float64Array {
    const { dynamics } = this;
    const whole = dynamics.system.extend(x);
    const wholeRate = dynamics.scatter(rate, this.wholeRate);
    const change = imbalanceOf(dynamics.assembly, whole, wholeRate, t);
    dynamics.system.complete(solver).solve(change);
    const gradient = new Float64Array(whole.length);
    return Float64Array.from(this.measures, (measure, k) => {
      // A point's charging current comes from the rate itself. Taken from the state, it would magnify the last digits of
      // one potential by the shift, which the reading never suffers.
      measure(whole, t, gradient.fill(0), wholeRate, this.readings[k].kind === "density" ? 0 : shift);
      return dot(gradient, change);
    });
  }

  read(t: number, x: Float64Array, rate: Float64Array | undefined, onSwitch: boolean, out: Float64Array): void {
    const { dynamics } = this;
    const measures = onSwitch ? this.abrupt : this.measures;
    const whole = onSwitch || this.needsBulk ? dynamics.system.extend(x) : dynamics.scatter(x, this.whole);
    const wholeRate = rate && dynamics.scatter(rate, this.wholeRate);
    for (let k = 0; k < measures.length; k++) {
      const affine = !onSwitch && this.affine[k];
      out[k] = affine ? affine.offset + dot(affine.gradient, x) : measures[k](whole, t, undefined, wholeRate);
    }
  }
}
