/** Solutions of u″ − (v/D)u′ = q²u in a slab with a flow toward its near edge, by Taylor series on short panels. */
import { Complex, ONE, ZERO } from "./complex.ts";
import type { State } from "./layer.ts";

export interface Stream {
  /** The Taylor coefficients of the velocity about a height, in powers of the distance over `step`. */
  series(height: number, step: number): number[];
  /** The longest panel on which they converge quickly. */
  readonly longest: number;
}

/** Beyond this many e-folds the solution is taken as zero. */
const DEPTH = 42;
const TERMS = 44;

/** From u and u′ at a height, the same after a step. `drift` holds the series of v·step/D. */
function carried([value, slope]: State, drift: readonly number[], square: Complex, step: number): State {
  const [re, im] = [new Float64Array(TERMS), new Float64Array(TERMS)];
  re.set([value.re, slope.re * step]);
  im.set([value.im, slope.im * step]);
  const { re: x, im: y } = square.times(step * step);
  for (let n = 0; n + 2 < TERMS; n++) {
    let a = x * re[n] - y * im[n];
    let b = x * im[n] + y * re[n];
    for (let j = 0; j <= n && j < drift.length; j++) {
      a += drift[j] * (n - j + 1) * re[n - j + 1];
      b += drift[j] * (n - j + 1) * im[n - j + 1];
    }
    re[n + 2] = a / ((n + 1) * (n + 2));
    im[n + 2] = b / ((n + 1) * (n + 2));
  }
  const [end, rise] = [re, im].reduce<number[][]>(
    ([values, slopes], terms) => [
      [...values, terms.reduce((total, term) => total + term)],
      [...slopes, terms.reduce((total, term, n) => total + n * term, 0) / step],
    ],
    [[], []],
  );
  return [new Complex(end[0], end[1]), new Complex(rise[0], rise[1])];
}

/** The solution that is 1 at the height 0 and 0 at `far`, with its flow by diffusion alone through `area`. */
export function sweptProfile(stream: Stream, diffusivity: number, q: Complex, far: number, area: number) {
  const square = q.times(q);
  const driftAt = (height: number): number => Math.abs(stream.series(height, 1)[0]) / diffusivity;
  const heights = [0];
  for (let [height, folds] = [0, 0]; height < far && folds < DEPTH; heights.push(height)) {
    let step = Math.min(stream.longest, far - height, 3 / q.size());
    while (step * driftAt(height + step) > 1.5) step /= 2;
    const half = driftAt(height) / 2;
    folds += step * (half + square.plus(half * half).sqrt().re);
    height = step === far - height ? far : height + step;
  }
  const from = (k: number, state: State, to: number): State => {
    const step = to - heights[k];
    const drift = stream.series(heights[k], step).map((term) => (term * step) / diffusivity);
    return step === 0 ? state : carried(state, drift, square, step);
  };
  // Toward the wall the wanted solution grows, so the errors of the march fade.
  const states: State[] = heights.map(() => [ZERO, ONE]);
  for (let k = heights.length - 1; k > 0; k--) states[k - 1] = from(k, states[k], heights[k - 1]);
  return (r: number): State => {
    const k = heights.findIndex((height) => height >= r);
    const [value, slope] = k < 0 ? [ZERO, ZERO] : from(k, states[k], r);
    return [value.over(states[0][0]), slope.over(states[0][0]).times(-area)];
  };
}
