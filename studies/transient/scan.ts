// A function that was given in TypeScript cannot be read as an expression can, so it is scanned.

/** No run with a function or an expression takes fewer steps, since either may hold a pulse that long steps would pass over. */
export const FEWEST_STEPS = 50;
/** A function is read at this many times, to find those that are shorter still. */
const SCAN_POINTS = 20_000;
/** With more turns than this, the steps follow a function by themselves. */
const MOST_TURNS = 60;

/** The tops of narrow pulses. */
export function spikesOf(at: (t: number) => number, end: number): number[] {
  // The offset keeps these times apart from any that a user would write.
  const timeOf = (k: number): number => ((k + Math.SQRT1_2) * end) / SCAN_POINTS;
  const values = new Float64Array(SCAN_POINTS).map((_, k) => at(timeOf(k)));
  const turns: number[] = [];
  let [heading, reached] = [0, 0];
  for (let k = 1; k < SCAN_POINTS && turns.length <= MOST_TURNS; k++) {
    const change = Math.sign(values[k] - values[k - 1]);
    if (change * heading < 0) turns.push(reached);
    if (change !== 0) [heading, reached] = [change, k];
  }
  if (turns.length > MOST_TURNS) return [];
  const reach = SCAN_POINTS / FEWEST_STEPS / 2;
  const depth = (k: number, by: number): number =>
    Math.abs(values[k] - values[Math.max(0, Math.min(SCAN_POINTS - 1, k + by))]);
  // A broad turn is a parabola, which is four times as deep at twice the distance.
  return turns.filter((k) => [-reach, reach].every((by) => depth(k, 2 * by) < 2 * depth(k, by))).map(timeOf);
}

/** The first moment after each jump of a function. */
export function jumpsOf(at: (t: number) => number, end: number): number[] {
  const timeOf = (k: number): number => Math.max(0, ((k - 1 + Math.SQRT1_2) * end) / SCAN_POINTS);
  const values = new Float64Array(SCAN_POINTS + 2).map((_, k) => at(timeOf(k)));
  const rise = (k: number): number => Math.abs(values[k + 1] - values[k]) || 0;
  const jumps: number[] = [];
  for (let k = 0; k <= SCAN_POINTS; k++) {
    if (!(rise(k) > 3 * Math.min(rise(Math.max(k - 1, 0)), rise(Math.min(k + 1, SCAN_POINTS))))) continue;
    let [early, late] = [timeOf(k), timeOf(k + 1)];
    while (late - early > Number.EPSILON * late && late > Number.EPSILON * end) {
      const middle = (early + late) / 2;
      if (Math.abs(at(middle) - at(early)) > Math.abs(at(late) - at(middle))) late = middle;
      else early = middle;
    }
    const size = Math.abs(at(late) - at(early));
    if (early > 0 && size > 0.1 * rise(k) && size > 1e-9 * Math.abs(values[k])) jumps.push(late);
  }
  return jumps;
}
