import { SolveError } from "../base/errors.ts";

export interface Extrapolation {
  readonly values: Float64Array;
  /** The largest estimated error, each value relative to its scale. */
  readonly error: number;
  /** The power of the cell size with which the values were seen to converge; NaN before the third grid. */
  readonly order: number;
}

/** Changes below this share of the scale are rounding, and tell nothing of the order. */
export const NOISE = 1e-11;
/** The ratio of one grid's change to the next is taken to be at least this, so that their series has a sum. */
const LEAST_CHANGE_RATIO = 1.05;
/** One halving is taken to lower the error by at most this factor. A change that is smaller still is chance. */
const MOST_GAIN = 16;
const SAFETY = 1.5;

/** Richardson's extrapolation over a series of grids, each the halving of the one before. */
export class Richardson {
  private readonly raw: Float64Array[] = [];
  private readonly extrapolated: Float64Array[] = [];

  /** `leastOrder` gives the order that is assumed while there are too few grids to observe one. */
  constructor(private readonly leastOrder: () => number) {}

  get grids(): number {
    return this.raw.length;
  }

  /** Takes the values of the next grid. NaN marks a singular one. */
  add(values: Float64Array, scales: Float64Array): Extrapolation {
    const { raw } = this;
    raw.unshift(values.slice());
    const change = (series: Float64Array[], age: number, k: number): number => {
      const difference = series[age][k] - series[age + 1][k];
      return Math.abs(difference) > NOISE * scales[k] ? difference / scales[k] : 0;
    };
    const largest = (of: (k: number) => number): number =>
      values.reduce((most, _, k) => (scales[k] > 0 ? Math.max(most, Math.abs(of(k))) : most), 0);
    if (raw.length === 1) return { values, error: Number.POSITIVE_INFINITY, order: Number.NaN };

    const last = largest((k) => change(raw, 0, k));
    const observed = raw.length === 2 || last === 0 ? Number.NaN : largest((k) => change(raw, 1, k)) / last;
    // One ratio for all values, so that currents that balance on each grid balance in the result.
    const ratio = observed < 3.3 ? Math.max(observed, LEAST_CHANGE_RATIO) : 4;
    const beyond = (age: number): Float64Array =>
      raw[age].map((value, k) => value + (value - raw[age + 1][k]) / (ratio - 1));
    const best = beyond(0);
    this.extrapolated.unshift(best);
    // An order that is fitted to three grids makes their two extrapolations equal, so the earlier ones are compared.
    const extrapolated = ratio === 4 ? raw.slice(1, 4).map((_, age) => beyond(age)) : this.extrapolated;
    const order = Math.log2(observed);
    if (raw.length === 2) return { values: best, error: (SAFETY * last) / (2 ** this.leastOrder() - 1), order };

    const error = largest((k) => {
      const now = Math.abs(change(extrapolated, 0, k));
      const before = raw.length > 3 ? Math.abs(change(extrapolated, 1, k)) : 0;
      // A value that converges more slowly than the rest has the sum of a geometric series still to go.
      const own = change(raw, 1, k) / change(raw, 0, k);
      const slowness = own > 1 && own < 2 ? 1 / (Math.max(own, LEAST_CHANGE_RATIO) - 1) : 1;
      const unproven = raw.length === 3 ? Math.abs(change(raw, 0, k)) / (ratio - 1) : 0;
      return Math.max(SAFETY * now * slowness, before / MOST_GAIN, unproven);
    });
    return { values: best, error: Math.max(error, NOISE), order };
  }
}

export function outOfReach(tolerance: number, reached: number, cause: string): SolveError {
  const missed = `Finite differences cannot reach the tolerance of ${tolerance.toExponential()}: ${cause}.`;
  if (!(reached < 1)) return new SolveError(`${missed} Simplify the geometry, or crop the image.`);
  return new SolveError(
    `${missed} The best error estimate was ${reached.toExponential(1)}. Ask for more than that.`,
    reached,
  );
}
