import { addRowProducts } from "../dense/rows.ts";
import { addMultiple } from "../numerics/dot.ts";
import type { Moment } from "../response/jump.ts";
import type { LinearSolver } from "../systems/assembly.ts";
import type { ReducedModel } from "./model.ts";
import { gathered } from "./ports.ts";

/** How a state of a reduced model misses the equations of the whole system. All its vectors are whole ones. */
export class Defect implements Moment {
  readonly x: Float64Array;
  readonly rate: Float64Array;
  /** To be taken from the state. It is what one backward Euler step of the whole system makes of the residual. */
  readonly correction: Float64Array;
  private readonly solver: LinearSolver;

  /** The state at t has changed at about the rate `shift`. */
  constructor(
    private readonly model: ReducedModel,
    { x, rate }: Moment,
    readonly t: number,
    readonly shift: number,
  ) {
    const { full, system } = model;
    // What the state misses of the model's own equations is an error of the time steps, which count it themselves.
    const own = system.imbalance(x, rate, t);
    system.factorise(x, t, shift).solve(own);
    const settled = x.map((value, i) => value - own[i]);
    this.x = model.scatter(settled, new Float64Array(full.size));
    this.rate = model.extendChange(rate.map((value, i) => value - shift * own[i]));
    this.correction = full.imbalance(this.x, this.rate, t);
    this.solver = full.factorise(this.x, t, shift);
    this.solver.solve(this.correction);
  }

  /** The state, put back on the whole equations. */
  corrected(): Moment {
    const { correction, shift } = this;
    return { x: addMultiple(this.x.slice(), -1, correction), rate: addMultiple(this.rate.slice(), -shift, correction) };
  }

  /**
   * The corrected change of the surface since the start, and then a Krylov space of how it would differ if the rate laws
   * were faster or slower against the bulk. That holds the shapes of states which were never looked at.
   */
  surfaceChanges(count: number): Float64Array[] {
    const { x, correction, solver, shift } = this;
    const { full, wholeStart: start } = this.model;
    const { surface } = full;
    const changes: Float64Array[] = [Float64Array.from(surface, (i) => x[i] - correction[i] - start[i])];
    const [flux, whole] = [new Float64Array(surface.length), new Float64Array(full.size)];
    while (changes.length < count) {
      addRowProducts(full.interiorAt(shift).schur, changes[changes.length - 1], flux.fill(0));
      whole.fill(0);
      for (let k = 0; k < surface.length; k++) whole[surface[k]] = flux[k];
      solver.solve(whole);
      changes.push(gathered(whole, surface));
    }
    return changes;
  }
}
