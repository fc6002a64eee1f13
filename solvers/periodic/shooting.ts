/**
 * Shooting for a periodic state: x = Φ(x), where Φ steps through one period T. A mode of rate λ makes Φ′ = exp(−λT), and
 * 1/(1 − exp(−λT)) lies within 30 % of 1 + 1/(λT). So I + J⁻¹M/T, with J the mean Jacobian, nearly inverts I − Φ′ however
 * slow the modes are. Anderson's method mends what it misses. On a linear problem that is GMRES (Walker and Ni 2011).
 */
import { Anderson } from "../nonlinear/anderson.ts";
import { weightedNorm } from "../nonlinear/newton.ts";

const MOST_CYCLES = 150;
/** After this many cycles that fail, the periodic state is taken to lie beyond what the cell can carry. */
const MOST_FAILURES = 8;
/** The iteration has reached its noise if so many cycles in a row do not lower the error by a fifth. */
const MOST_IDLE_CYCLES = 12;
/** The longest first step of the slow modes, in the scales of the nonlinear terms. It doubles while it is reached. */
const FIRST_REACH = 2;
/** After a longer step than this, in those scales, the mean Jacobian and the grid of times are found anew. */
const LONG_STEP = 0.1;

/** One cycle from a trial state. */
export interface Shot {
  readonly end: Float64Array;
  /** It divided some of its steps, so that it differs slightly from the cycles before. */
  readonly regridded: boolean;
  /** The relative change of the outputs since the cycle before. It is infinite if either did not read them. */
  readonly change: number;
}

export interface PeriodicMap {
  /** 1/scale for each unknown that the nonlinear terms read, and for each that is stored. */
  readonly nonlinearWeights: Float64Array;
  readonly weights: Float64Array;
  /** Returns why it failed, if it did. `isFar` says that the last step was long. `distance` is about the error of x. */
  shoot(x: Float64Array, isFar: boolean, distance: number): Shot | string;
  /** The step from x toward the periodic state, given how far a cycle moves x. */
  correction(x: Float64Array, moved: Float64Array): Float64Array;
  /** The relative size of a change in x. */
  norm(change: Float64Array, x: Float64Array): number;
}

export class Shooting {
  private anderson: Anderson;
  private isFar = true;

  constructor(
    private readonly map: PeriodicMap,
    /** The start of the latest cycle. */
    public x: Float64Array,
  ) {
    this.anderson = new Anderson(map.weights);
  }

  /**
   * Iterates until the outputs of the latest cycle are within `allowed` of the periodic ones, or no longer improve.
   * Returns their error, or why a cycle failed. A later call starts from what this one has learnt.
   */
  converge(allowed: number): number | string {
    const { map } = this;
    let last: { end: Float64Array; size: number } | undefined;
    let [reach, failures, idle] = [FIRST_REACH, 0, 0];
    let [best, distance] = [Number.POSITIVE_INFINITY, this.isFar ? Number.POSITIVE_INFINITY : 0];
    this.anderson.interrupt();
    for (let count = 1; ; count++) {
      const { x } = this;
      const shot = map.shoot(x, this.isFar, distance);
      if (typeof shot === "string") {
        if (!last || ++failures > MOST_FAILURES) return shot;
        // The end of the last cycle is a state that the cell did reach, so the step is cut back toward it.
        const { end } = last;
        this.x = x.map((value, i) => (value + end[i]) / 2);
        continue;
      }
      const { end, regridded, change } = shot;
      if (this.isFar) this.anderson = new Anderson(map.weights);
      else if (regridded) this.anderson.interrupt();
      const moved = end.map((value, i) => value - x[i]);
      const step = this.anderson.step(x, map.correction(x, moved));
      const size = map.norm(step, x);
      // The outputs answer to this step about as they did to the one before.
      const error = Math.max(size, change * Math.min(1, (3 * size) / (last?.size || size) || 1));
      [best, idle] = error < 0.8 * best || this.isFar ? [error, 0] : [best, idle + 1];
      if (error <= allowed || idle > MOST_IDLE_CYCLES || count >= MOST_CYCLES) return error;
      const slow = step.map((value, i) => value - moved[i]);
      const length = weightedNorm(map.nonlinearWeights, slow);
      const damping = Math.min(1, reach / length);
      reach = damping < 1 ? 2 * reach : Math.max(FIRST_REACH, length);
      this.x = end.map((value, i) => value + damping * slow[i]);
      this.isFar = weightedNorm(map.nonlinearWeights, step) > LONG_STEP;
      [last, distance] = [{ end, size }, size];
    }
  }
}
