import type { Spectrum } from "../result.ts";

/** Geometry is said to distort a spectrum once this part of the current has moved to other places on the electrode. */
const ONSET_SHARE = 0.01;
/** The onset is sought this many decades below the lowest frequency. */
const MOST_DECADES = 12;
/** It is interpolated between frequencies that differ by no more than this factor. */
const BRACKET_RATIO = 1.3;

/** At each frequency, ∫|i/I − s| dA / (2 ∫|s| dA): the part of the current that has left its slow distribution s. */
export function movedCurrent(
  { z, local }: { z: Spectrum; local: readonly Spectrum[] },
  slow: readonly number[],
  weights: readonly number[],
): number[] {
  const gross = weights.reduce((sum, weight, p) => sum + weight * Math.abs(slow[p] || 0), 0);
  return z.re.map((re, j) => {
    let moved = 0;
    for (let p = 0; p < local.length; p++) {
      const a = local[p].re[j];
      const b = local[p].im[j];
      moved += weights[p] * (Math.sqrt((a * re - b * z.im[j] - slow[p]) ** 2 + (a * z.im[j] + b * re) ** 2) || 0);
    }
    return moved / (2 * gross);
  });
}

/** The lowest ω at which `ONSET_SHARE` has moved. It may lie below all that are given, and is null if it lies above. */
export function onsetOf(
  omegas: readonly number[],
  moved: readonly number[],
  movedAt: (omegas: readonly number[]) => number[],
): number | null {
  const points = omegas.map((omega, j) => ({ omega, moved: moved[j] })).sort((a, b) => a.omega - b.omega);
  const first = points.findIndex((point) => point.moved >= ONSET_SHARE);
  if (first < 0) return null;
  let [low, high] = [points[first - 1], points[first]];
  const test = (omega: number): void => {
    const point = { omega, moved: movedAt([omega])[0] };
    if (point.moved >= ONSET_SHARE) high = point;
    else low = point;
  };
  for (let decade = 0; !low && decade < MOST_DECADES; decade++) test(high.omega / 10);
  if (!low) return high.omega;
  while (high.omega > BRACKET_RATIO * low.omega) test(Math.sqrt(low.omega * high.omega));
  const fraction = Math.log(ONSET_SHARE / low.moved) / Math.log(high.moved / low.moved);
  return low.omega * (high.omega / low.omega) ** (fraction || 0);
}
