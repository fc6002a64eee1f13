import { SolveError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { ErrorNorm, State } from "./run.ts";
import { combine, emptyState, type MutableState, type Step } from "./step.ts";

const DEGREE = 6;
/** Chebyshev points on [0, 1], with their barycentric weights. */
const POINTS = Array.from({ length: DEGREE + 1 }, (_, k) => (1 - Math.cos((Math.PI * k) / DEGREE)) / 2);
const SIGNS = POINTS.map((_, k) => (k % 2 ? -1 : 1) * (k % DEGREE ? 1 : 0.5));
/** With the signs, these give the two highest Chebyshev coefficients. */
const HIGHEST = [SIGNS.map((sign) => sign / DEGREE), SIGNS.map((sign, k) => (2 * sign * (1 - 2 * POINTS[k])) / DEGREE)];

/** States inside a step. A few are solved for one by one; many are read from a polynomial through a few. */
export class DenseOutput {
  private readonly state: MutableState;
  private samples: MutableState[] = [];
  private values: Float64Array[] = [];
  private rates: Float64Array[] = [];
  private readonly weights = new Float64Array(DEGREE + 1);
  private fitted = false;

  constructor(
    private readonly step: Step,
    private readonly errorNorm: ErrorNorm,
  ) {
    this.state = emptyState(step.start.x.length);
  }

  /** Prepares to give `count` outputs inside the step just taken, and returns the error that interpolation adds. */
  prepare(count: number, allowed: number): number {
    this.fitted = false;
    if (count <= DEGREE) return 0;
    const { step, state } = this;
    if (this.samples.length === 0) {
      this.samples = POINTS.slice(2).map(() => emptyState(state.x.length));
      const all = [step.start, ...this.samples, step.end];
      this.values = all.map(({ x }) => x);
      this.rates = all.map(({ rate }) => rate);
    }
    for (let k = 1; k < DEGREE; k++) this.solve(POINTS[k], this.samples[k - 1]);
    // An algebraic unknown may follow a drive that no polynomial fits, so the two highest coefficients are checked.
    let error = 0;
    for (const weights of HIGHEST) {
      combine(state.x, 1, weights, this.values);
      error += this.errorNorm(state.x, step.end.x);
      if (!step.rateNorm) continue;
      combine(state.rate, 1, weights, this.rates);
      error += step.rateNorm(state.rate);
    }
    this.fitted = error <= allowed;
    return this.fitted ? error : 0;
  }

  at(fraction: number): State {
    const { state, step, weights } = this;
    if (fraction >= 1) return step.end;
    if (!this.fitted || POINTS.includes(fraction)) return this.solve(fraction, state);
    let sum = 0;
    for (let k = 0; k <= DEGREE; k++) {
      weights[k] = SIGNS[k] / (fraction - POINTS[k]);
      sum += weights[k];
    }
    state.t = step.start.t + fraction * step.length;
    combine(state.x, 1 / sum, weights, this.values);
    combine(state.rate, 1 / sum, weights, this.rates);
    return state;
  }

  /** The fraction of the step at which `event`, negative at its start and not at its end, is zero (Illinois method). */
  root(event: (state: State) => number): number {
    const { step, state } = this;
    let [low, high] = [0, 1];
    let [below, above] = [event(step.start), event(step.end)];
    for (let count = 0, side = 0; count < 80 && high - low > 1e-13 && above !== 0; count++) {
      const secant = (low * above - high * below) / (above - below);
      const fraction = secant > low && secant < high ? secant : (low + high) / 2;
      const value = event(this.solve(fraction, state));
      if (value < 0) {
        [low, below] = [fraction, value];
        if (side < 0) above /= 2;
      } else {
        [high, above] = [fraction, value];
        if (side > 0) below /= 2;
      }
      side = value < 0 ? -1 : 1;
    }
    return high;
  }

  private solve(fraction: number, out: MutableState): State {
    if (this.step.within(fraction, out)) return out;
    throw new SolveError(
      `No state was found at t = ${formatQuantity(out.t, "s")}. Check the drive and the rate laws there.`,
    );
  }
}
