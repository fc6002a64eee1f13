/** A number with a bound on its absolute error. */
export interface Estimate {
  readonly value: number;
  readonly error: number;
}

/** The line lies at Re s = A/2t. This A balances aliasing, exp(−A), against rounding, which grows as exp(A/2). */
const CONTOUR_SHIFT = 25;
const ALIASING = 20 * Math.exp(-CONTOUR_SHIFT);
/** The shortest window over which averaging removes an alternating tail to rounding. */
const LEAST_WINDOW = 48;
const MOST_WINDOW = 2 ** 19;

function windowFor(t: number, bandwidth: number): number {
  return LEAST_WINDOW + Math.ceil((bandwidth * t) / Math.PI);
}

/** About how many values of the transform `invertOnLine` will ask for. */
export function lineCost(t: number, bandwidth: number): number {
  return 2 * windowFor(t, bandwidth);
}

/** The Gaussian mean of `width` partial sums, from `first` on. */
function smoothed(sums: readonly number[], first: number, width: number): number {
  let total = 0;
  let weights = 0;
  for (let k = 0; k <= width; k++) {
    const weight = Math.exp(-34 * ((2 * k) / width - 1) ** 2);
    total += weight * sums[first + k];
    weights += weight;
  }
  return total / weights;
}

/**
 * Laplace inversion at one time by the Fourier series on a vertical line (Abate and Whitt, 1995), to about 1e-9 of the
 * value or of `scale`. It needs the transform's real part only, and only to the right of the imaginary axis, so it
 * serves where delays and lightly damped poles defeat a bent contour. `bandwidth` is the highest angular frequency at
 * which the function still rings at t: no test of convergence can see ringing that the series has not reached.
 */
export function invertOnLine(
  realPart: (re: number, im: number) => number,
  t: number,
  bandwidth = 0,
  scale = 0,
): Estimate {
  const factor = Math.exp(CONTOUR_SHIFT / 2) / t;
  const re = CONTOUR_SHIFT / (2 * t);
  const sums = [(factor * realPart(re, 0)) / 2];
  let squares = sums[0] ** 2;
  for (let width = Math.min(MOST_WINDOW, windowFor(t, bandwidth)); ; width *= 2) {
    for (let k = sums.length; k <= 2 * width; k++) {
      const term = (k % 2 ? -factor : factor) * realPart(re, (k * Math.PI) / t);
      sums.push(sums[k - 1] + term);
      squares += term * term;
    }
    const value = smoothed(sums, width, width);
    const change = Math.abs(value - smoothed(sums, width >> 1, width));
    const floor = ALIASING * Math.max(Math.abs(value), scale) + 8 * Number.EPSILON * Math.sqrt(squares);
    if (!(change > floor) || width >= MOST_WINDOW) return { value, error: change + floor };
  }
}
