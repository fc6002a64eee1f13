/** A place on a line, with a function's value there. */
export interface Probe {
  readonly s: number;
  readonly value: number;
}

const GOLDEN = (3 - Math.sqrt(5)) / 2;
/** The functions that are searched live on [0, 1], so nothing narrower than this can be told apart. */
const NARROWEST = 4e-15;
const MOST_STEPS = 200;

/** The place between two others at which a function changes its sign (the Illinois method, with bisection as a guard). */
export function rootBetween(f: (s: number) => number, from: Probe, to: Probe): number {
  let [low, high, below, above] = [from.s, to.s, from.value, to.value];
  for (let step = 0, side = 0; step < MOST_STEPS && high - low > NARROWEST; step++) {
    const secant = (low * above - high * below) / (above - below);
    const s = secant > low && secant < high && (step < 12 || step % 2) ? secant : (low + high) / 2;
    const value = f(s);
    if (value === 0 || Math.abs(value) < 1e-14 * Math.min(Math.abs(from.value), Math.abs(to.value))) return s;
    if (value > 0 === from.value > 0) {
      low = s;
      below = value;
      if (side < 0) above /= 2;
      side = -1;
    } else {
      high = s;
      above = value;
      if (side > 0) below /= 2;
      side = 1;
    }
  }
  return (low + high) / 2;
}

/**
 * The greatest value between two places, given one between them that is higher than both. Parabolas find a smooth peak,
 * and golden sections a kink or a jump (Brent 1973). It ends when both neighbours lie within `precision` of the peak.
 */
export function peakBetween(f: (s: number) => number, from: Probe, middle: Probe, to: Probe, precision: number): Probe {
  let [a, b, c] = [from, middle, to];
  let widthBefore = Number.POSITIVE_INFINITY;
  for (let step = 0; step < MOST_STEPS && c.s - a.s > 100 * NARROWEST; step++) {
    if (b.value - Math.min(a.value, c.value) <= precision || b.value === Number.POSITIVE_INFINITY) break;
    const [left, right] = [b.s - a.s, c.s - b.s];
    const [rise, fall] = [(b.value - a.value) / left, (b.value - c.value) / right];
    const curvature = (rise + fall) / (left + right);
    const toward = right > left ? 1 : -1;
    let move = rise / (2 * curvature) - left / 2;
    // Once the parabola's top is found, a short step to the wider side brings that side in.
    const least = Math.sqrt(precision / curvature) / 2;
    if (Math.abs(move) < least) move = toward * least;
    const isSlow = step % 4 === 3 && c.s - a.s > widthBefore / 2;
    if (step % 4 === 3) widthBefore = c.s - a.s;
    if (isSlow || !(b.s + move > a.s && b.s + move < c.s && b.s + move !== b.s))
      move = toward * GOLDEN * Math.max(left, right);
    const next = { s: b.s + move, value: f(b.s + move) };
    if (next.value > b.value) [a, b, c] = move > 0 ? [b, next, c] : [a, next, b];
    else if (move > 0) c = next;
    else a = next;
  }
  return b;
}

/** How many of the peaks among some samples are searched. A polynomial on one element has few that are nearly as high. */
const MOST_PEAKS = 3;
/** The share of its interval by which a search steps in from an end, to see whether the function rises there. */
const FROM_END = 1e-6;

/** The greatest value of a function between the first and the last of some ascending places, which resolve it. */
export function peakAmong(f: (s: number) => number, places: ArrayLike<number>, precision: number): Probe {
  const probes = Array.from(places, (s) => ({ s, value: f(s) }));
  const last = probes.length - 1;
  const peaks = [...probes.keys()]
    .filter((k) => !(probes[k - 1]?.value > probes[k].value) && !(probes[k + 1]?.value > probes[k].value))
    .sort((j, k) => probes[k].value - probes[j].value || 0);
  let best = probes[peaks[0]];
  for (const k of last > 0 ? peaks.slice(0, MOST_PEAKS) : []) {
    let [from, middle, to] = [probes[Math.max(0, k - 1)], probes[k], probes[Math.min(last, k + 1)]];
    if (!Number.isFinite(middle.value) || 2 * middle.value - Math.min(from.value, to.value) <= best.value) continue;
    if (k === 0 || k === last) {
      const s = middle.s + (k === 0 ? FROM_END : -FROM_END) * (to.s - from.s);
      const inside = { s, value: f(s) };
      if (!(inside.value > middle.value)) continue;
      middle = inside;
    }
    const found = peakBetween(f, from, middle, to, precision);
    if (found.value > best.value) best = found;
  }
  return best;
}

/**
 * The places where a function changes its sign, between the first and the last of some ascending places that resolve it.
 * Where it turns back close to zero, it is searched for a pair of them.
 */
export function rootsAmong(f: (s: number) => number, places: ArrayLike<number>): number[] {
  const probes = Array.from(places, (s) => ({ s, value: f(s) }));
  const roots: number[] = [];
  probes.forEach((here, k) => {
    const [before, after] = [probes[k - 1], probes[k + 1]];
    if (after && here.value > 0 !== after.value > 0) roots.push(rootBetween(f, here, after));
    if (!before || !after || !mayDip(before.value, here.value, after.value)) return;
    const sign = here.value > 0 ? -1 : 1;
    const [from, middle, to] = [before, here, after].map(({ s, value }) => ({ s, value: sign * value }));
    const top = peakBetween((s) => sign * f(s), from, middle, to, 1e-13 * Math.abs(before.value));
    const dip = { s: top.s, value: sign * top.value };
    if (dip.value > 0 !== here.value > 0) roots.push(rootBetween(f, before, dip), rootBetween(f, dip, after));
  });
  return roots.sort((a, b) => a - b);
}

/** Whether a function with these three values, all of one sign, turns back so near to zero that it may have crossed it. */
export function mayDip(before: number, here: number, after: number): boolean {
  const sign = here > 0 ? 1 : -1;
  const least = Math.min(sign * before, sign * after);
  return sign * here < least && 2 * sign * here < Math.max(sign * before, sign * after);
}
