/** An argument with the value of a function there. */
export type Bracket = readonly [at: number, value: number];

/**
 * A root between two arguments at which a function has opposite signs, by the Illinois variant of false position.
 * Every fourth step halves the bracket, so the search also ends at a jump. It stops early at a value within `enough` of 0.
 */
export function rootBetween(f: (t: number) => number, first: Bracket, second: Bracket, enough = 0): number {
  let [older, olderValue] = first;
  let [newer, newerValue] = second;
  if (Math.abs(olderValue) <= enough) return older;
  for (let step = 1; step < 240 && Math.abs(newerValue) > enough; step++) {
    let t = newer - (newerValue * (newer - older)) / (newerValue - olderValue);
    if (step % 4 === 0 || !((t - older) * (newer - t) > 0)) t = (older + newer) / 2;
    if (t === older || t === newer) break;
    const value = f(t);
    if (value > 0 !== newerValue > 0) [older, olderValue] = [newer, newerValue];
    else olderValue /= 2;
    [newer, newerValue] = [t, value];
  }
  return newer;
}

const GOLDEN_SHARE = (3 - Math.sqrt(5)) / 2;

/**
 * A local maximum between `low` and `high`, by golden sections from a point `start` that is higher than both. The function
 * need not be smooth. Gains below `rounding` are not taken, so a start that is already at a smooth peak is kept exactly.
 */
export function peakBetween(f: (t: number) => number, low: number, start: number, high: number, rounding = 0): number {
  let [left, best, right] = [low, start, high];
  const first = f(start);
  let top = first;
  for (let step = 0, level = 0; step < 120 && level < 4; step++) {
    const far = Math.abs(right - best) > Math.abs(left - best) ? right : left;
    const t = best + GOLDEN_SHARE * (far - best);
    if (t === best) break;
    const value = f(t);
    level = Math.abs(value - top) <= rounding ? level + 1 : 0;
    if (value > top) {
      if (far === right) left = best;
      else right = best;
      [best, top] = [t, value];
    } else if (far === right) right = t;
    else left = t;
  }
  return top > first + rounding ? best : start;
}
