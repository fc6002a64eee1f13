import type { Discretisation, Measure } from "../../forms/discretisation.ts";
import { takeGradient } from "../../forms/gradients.ts";
import { dot } from "../../solvers/numerics/dot.ts";
import { type SparseVector, sparseDot, sparseOf } from "../../solvers/numerics/sparse-vector.ts";
import type { Dynamics } from "../../solvers/response/dynamics.ts";
import type { Moment } from "../../solvers/response/jump.ts";
import { imbalanceOf, type LinearSolver, Unreduced } from "../../solvers/systems/assembly.ts";
import type { Output } from "../output.ts";

/** Is shown the state at each time of the study that lies between switches. It holds only what `local` outputs read. */
export type Watch = (t: number, x: Float64Array) => void;

/** Evaluates the outputs from states of the condensed system, and recovers the bulk only for those that need it. */
export class Recorder {
  readonly measures: Measure[];
  private abruptMeasures: Measure[] | undefined;
  /** For an affine output: its value at zero and its condensed gradient. */
  private readonly affine: ({ offset: number; gradient: SparseVector } | null)[];
  private readonly needsBulk: boolean;
  private readonly whole: Float64Array;
  private readonly wholeRate: Float64Array;

  constructor(
    readonly on: Discretisation,
    readonly dynamics: Dynamics,
    readonly outputs: readonly Output[],
    /** Each gives a number for a row of outputs, which is largest when their error in space is likely to be. */
    readonly indicators: readonly ((row: Float64Array) => number)[],
    private readonly watch?: Watch,
  ) {
    const { system } = dynamics;
    this.measures = outputs.map((output) => output.bind(on, false));
    this.needsBulk = outputs.some(({ local, affine }) => !local && !affine);
    this.whole = system.extend(new Float64Array(system.size));
    this.wholeRate = new Float64Array(on.size);
    const gradient = new Float64Array(on.size);
    const isWhole = system instanceof Unreduced;
    this.affine = outputs.map(({ affine, local, role }, k) => {
      if (!affine || (local ? !isWhole || role !== "state" : this.needsBulk)) return null;
      const offset = this.measures[k](this.whole, 0, gradient);
      if (isWhole) return { offset, gradient: takeGradient(this.measures[k], gradient) };
      const condensed = sparseOf(dynamics.condense(gradient));
      gradient.fill(0);
      return { offset, gradient: condensed };
    });
  }

  get abrupt(): Measure[] {
    this.abruptMeasures ??= this.outputs.map((output) => output.bind(this.on, true));
    return this.abruptMeasures;
  }

  show(t: number, x: Float64Array): void {
    this.watch?.(t, this.dynamics.scatter(x, this.whole));
  }

  /** How far the rounding of a state alone can move each output. */
  rounding(t: number, x: Float64Array, rate: Float64Array | undefined): Float64Array {
    const { dynamics } = this;
    const whole = dynamics.system.extend(x);
    const wholeRate = rate && dynamics.scatter(rate, this.wholeRate);
    const gradient = new Float64Array(whole.length);
    return Float64Array.from(this.measures, (measure, k) => {
      if (this.outputs[k].role === "rivals") return 0;
      measure(whole, t, gradient.fill(0), wholeRate, 0);
      let sum = 0;
      for (let i = 0; i < whole.length; i++) sum += Math.abs(gradient[i] * whole[i]);
      return Number.EPSILON * sum;
    });
  }

  /**
   * Defect correction: how far each output would move if a state were put back on its equations, by one backward Euler
   * step at the rate `shift`. The residual is formed from gradients, so it shows what a factorisation has lost.
   */
  defects(t: number, { x, rate }: Moment, solver: LinearSolver, shift: number): Float64Array {
    const { dynamics } = this;
    const whole = dynamics.system.extend(x);
    const wholeRate = dynamics.scatter(rate, this.wholeRate);
    const change = imbalanceOf(dynamics.assembly, whole, wholeRate, t);
    dynamics.system.complete(solver).solve(change);
    return this.moves(t, { x: whole, rate: wholeRate }, change, shift);
  }

  /** How far a change of a whole state moves each output, if it brings `shift` times itself to the rate. */
  moves(t: number, { x, rate }: Moment, change: Float64Array, shift: number): Float64Array {
    const gradient = new Float64Array(x.length);
    return Float64Array.from(this.measures, (measure, k) => {
      if (this.outputs[k].role === "rivals") return 0;
      // A point's charging current comes from the rate itself. Taken from the state, it would magnify the last digits of
      // one potential by the shift, which the output never suffers.
      measure(x, t, gradient.fill(0), rate, this.outputs[k].role === "density" ? 0 : shift);
      return dot(gradient, change);
    });
  }

  /** One output of a state between switches. Its derivatives by all the unknowns are added to `gradient`. */
  readOne(k: number, { t, x, rate }: Moment & { readonly t: number }, gradient?: Float64Array): number {
    const { dynamics } = this;
    const affine = !gradient && this.affine[k];
    if (affine) return affine.offset + sparseDot(affine.gradient, x);
    const whole = this.outputs[k].local ? dynamics.scatter(x, this.whole) : dynamics.system.extend(x);
    return this.measures[k](whole, t, gradient, dynamics.scatter(rate, this.wholeRate), 0);
  }

  /** A row for the floors of the scales. Derived outputs take no floor of their own, and may be dear, so they are NaN. */
  readPassing(t: number, whole: Float64Array, rate: Float64Array): Float64Array {
    const wholeRate = this.dynamics.scatter(rate, this.wholeRate);
    return Float64Array.from(this.measures, (measure, k) =>
      this.outputs[k].isDerived ? Number.NaN : measure(whole, t, undefined, wholeRate),
    );
  }

  read(t: number, x: Float64Array, rate: Float64Array | undefined, onSwitch: boolean, out: Float64Array): void {
    const { dynamics } = this;
    const measures = onSwitch ? this.abrupt : this.measures;
    const whole = onSwitch || this.needsBulk ? dynamics.system.extend(x) : dynamics.scatter(x, this.whole);
    const wholeRate = rate && dynamics.scatter(rate, this.wholeRate);
    for (let k = 0; k < measures.length; k++) {
      const affine = !onSwitch && this.affine[k];
      out[k] = affine ? affine.offset + sparseDot(affine.gradient, x) : measures[k](whole, t, undefined, wholeRate);
    }
  }
}
