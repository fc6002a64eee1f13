/** A point that a curve should pass through, with the scatter of the data that it stands for. */
export interface Knot {
  readonly x: number;
  readonly y: number;
  readonly noise: number;
}

/** Fewer points than this cannot tell noise from shape. */
const LEAST_POINTS = 20;
const SHORTEST_STRETCH = 6;
/** Noise below this share of the step from point to point needs no smoothing. */
const NEGLIGIBLE_NOISE_SHARE = 0.01;
/** The noise of a short stretch is judged from this many points round it. */
const NOISE_WINDOW = 80;
/** The median size of a standard normal variable. */
const NORMAL_MEDIAN = 0.6745;

/** The size of each fourth divided difference, scaled so that it has the variance of the noise. Cubics give zero. */
function roughness(xs: Float64Array, ys: Float64Array): Float64Array {
  return Float64Array.from({ length: Math.max(xs.length - 4, 0) }, (_, start) => {
    const span = xs[start + 4] - xs[start];
    let [sum, squares] = [0, 0];
    for (let j = start; j < start + 5; j++) {
      let weight = 1;
      for (let k = start; k < start + 5; k++) if (k !== j) weight *= span / (xs[j] - xs[k]);
      sum += weight * ys[j];
      squares += weight * weight;
    }
    return Math.abs(sum) / Math.sqrt(squares) || 0;
  });
}

/** The least-squares parabola, built from polynomials that are orthogonal on the points, and its mean square miss. */
function fitParabola(xs: Float64Array, ys: Float64Array): { at: (x: number) => number; variance: number } {
  const mean = (term: (x: number, i: number) => number): number =>
    xs.reduce((sum, x, i) => sum + term(x, i), 0) / xs.length;
  const middle = mean((x) => x);
  const spread = mean((x) => (x - middle) ** 2);
  const skew = mean((x) => (x - middle) ** 3) / spread;
  const bend = (x: number): number => (x - middle) * (x - middle - skew) - spread;
  const level = mean((_, i) => ys[i]);
  const slope = mean((x, i) => (x - middle) * (ys[i] - level)) / spread;
  const curvature = mean((x, i) => bend(x) * (ys[i] - level)) / mean((x) => bend(x) ** 2);
  const at = (x: number): number => level + slope * (x - middle) + curvature * bend(x);
  return { at, variance: (mean((x, i) => (ys[i] - at(x)) ** 2) * xs.length) / (xs.length - 3) };
}

/** The largest sum of misses over an eighth of the points, in standard deviations of that sum for unit noise. */
function drift(xs: Float64Array, ys: Float64Array, at: (x: number) => number): number {
  const block = Math.ceil(xs.length / 8);
  let [sum, most] = [0, 0];
  for (let i = 0; i < xs.length; i++) {
    sum += ys[i] - at(xs[i]) - (i < block ? 0 : ys[i - block] - at(xs[i - block]));
    most = Math.max(most, Math.abs(sum));
  }
  return most / Math.sqrt(block);
}

/**
 * Thins points with rising x to knots. A stretch that a parabola fits to within its own scatter gives a few knots on
 * that parabola; any other is halved. So noise is averaged out, while clean data and sharp features keep every point.
 */
export function smoothKnots(xs: Float64Array, ys: Float64Array): Knot[] {
  const rough = roughness(xs, ys);
  const knots: Knot[] = [];
  const thin = (start: number, end: number): void => {
    const count = end - start;
    const margin = Math.max(0, NOISE_WINDOW - count) >> 1;
    const near = rough.slice(Math.max(0, start - margin), end - 4 + margin).sort();
    const noise = xs.length < LEAST_POINTS ? 0 : near[(near.length - 1) >> 1] / NORMAL_MEDIAN;
    const stretch = [xs.subarray(start, end), ys.subarray(start, end)] as const;
    const fit = count < SHORTEST_STRETCH ? undefined : fitParabola(...stretch);
    // The variance of a few points scatters widely, so a short stretch is allowed a larger residual than a long one.
    const allowed = noise ** 2 * (1 + 7 / Math.sqrt(count) + 30 / count);
    if (fit && !(fit.variance <= allowed && drift(...stretch, fit.at) <= 3.5 * noise)) {
      thin(start, start + (count >> 1));
      thin(start + (count >> 1), end);
    } else if (fit && noise * count > NEGLIGIBLE_NOISE_SHARE * Math.abs(ys[end - 1] - ys[start])) {
      const inner = [1 / 24, 1 / 4, 1 / 2, 3 / 4, 23 / 24].map((share) => start + Math.floor(share * count));
      const picks = [...(start === 0 ? [0] : []), ...inner, ...(end === xs.length ? [end - 1] : [])];
      for (const i of new Set(picks)) knots.push({ x: xs[i], y: fit.at(xs[i]), noise });
    } else for (let i = start; i < end; i++) knots.push({ x: xs[i], y: ys[i], noise });
  };
  thin(0, xs.length);
  return knots;
}

/** Levels each dip that is no deeper than the noise, by pooling adjacent violators. */
export function levelDips(knots: readonly Knot[]): Knot[] {
  const pools: { start: number; count: number; mean: number }[] = [];
  for (const [start, { y }] of knots.entries()) {
    let pool = { start, count: 1, mean: y };
    for (let last = pools.at(-1); last && last.mean > pool.mean; last = pools.at(-1)) {
      const count = last.count + pool.count;
      pool = { start: last.start, count, mean: (last.mean * last.count + pool.mean * pool.count) / count };
      pools.pop();
    }
    pools.push(pool);
  }
  return pools.flatMap(({ start, count, mean }) => {
    const members = knots.slice(start, start + count);
    const noise = members.reduce((most, knot) => Math.max(most, knot.noise), 0);
    // The dip is put down to noise if the misses are within 3 σ in the root mean square, and each is within 5 σ.
    const misses = members.map(({ y }) => Math.abs(y - mean));
    const scatter = Math.sqrt(misses.reduce((sum, miss) => sum + miss * miss, 0) / count);
    const chance = scatter <= 3 * noise && misses.every((miss) => miss <= 5 * noise);
    return chance ? members.map((knot) => ({ ...knot, y: mean })) : members;
  });
}
