/** A value with a bound on its error. */
export type Sampled = readonly [value: number, error: number];

const DEGREE = 8;
const NODES = Array.from({ length: DEGREE + 1 }, (_, k) => (1 - Math.cos((Math.PI * k) / DEGREE)) / 2);
const WEIGHTS = NODES.map((_, k) => (k % 2 ? -1 : 1) * (k % DEGREE ? 1 : 0.5));

/** The size of the last two Chebyshev coefficients, which is more than the interpolant's error if it converges. */
function tail(values: readonly number[]): number {
  const coefficient = (order: number): number =>
    values.reduce((sum, value, k) => sum + Math.abs(WEIGHTS[k]) * value * Math.cos((Math.PI * order * k) / DEGREE), 0);
  return (Math.abs(coefficient(DEGREE)) + 2 * Math.abs(coefficient(DEGREE - 1))) / DEGREE;
}

function barycentric(values: readonly number[], share: number): number {
  let [above, below] = [0, 0];
  for (let k = 0; k <= DEGREE; k++) {
    if (share === NODES[k]) return values[k];
    above += (WEIGHTS[k] / (share - NODES[k])) * values[k];
    below += WEIGHTS[k] / (share - NODES[k]);
  }
  return above / below;
}

/**
 * A costly function at ascending, distinct points. Where these are dense it is interpolated by Chebyshev pieces, each
 * good to `tolerance` of its largest value, so a curve of thousands of rows costs a few dozen calls.
 */
export function sampleCurve(at: readonly number[], sample: (x: number) => Sampled, tolerance: number): Sampled[] {
  if (at.length <= 2 * DEGREE) return at.map((x) => sample(x));
  const [from, to] = [at[0], at[at.length - 1]];
  const nodes = NODES.map((share) => sample(from + share * (to - from)));
  const values = nodes.map(([value]) => value);
  const own = Math.max(...nodes.map(([, error]) => error));
  const sizes = values.map(Math.abs).sort((a, b) => a - b);
  const error = tail(values);
  // A piece must not span decades, or its small values are lost. The two smallest are exempt: they may be near a zero.
  const even = sizes[DEGREE] <= 30 * sizes[2];
  if (even && error <= tolerance * sizes[DEGREE] + own) {
    return at.map((x) => [barycentric(values, (x - from) / (to - from)), error + own]);
  }
  const middle = at.findIndex((x) => x > (from + to) / 2);
  const split = middle > 0 ? middle : at.length >> 1;
  return [at.slice(0, split), at.slice(split)].flatMap((part) => sampleCurve(part, sample, tolerance));
}
