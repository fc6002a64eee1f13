/** Integrals and greatest values of plain functions, at two resolutions. */
import { tanhSinh } from "../../../cases/maths/quadrature.ts";

export type Line = readonly [from: number, to: number];

const [ROUGH, FINE] = [tanhSinh(30, 3.2), tanhSinh(44, 3.3)];

/** Of a function that is smooth between some ascending places. */
export function integralOf(f: (s: number) => number, cuts: readonly number[], fine: boolean): number {
  return cuts.slice(1).reduce((total, to, k) => {
    const width = to - cuts[k];
    // The rule's outermost points round onto the ends, where a function that jumps is on either side.
    const inner = (x: number): number => cuts[k] + width * Math.min(1 - 1e-13, Math.max(1e-13, x));
    return total + width * (fine ? FINE : ROUGH).reduce((sum, { x, weight }) => sum + weight * f(inner(x)), 0);
  }, 0);
}

/** By a scan that crowds toward the ends, and then thirds around each of its peaks. */
export function greatestOf(f: (s: number) => number, [from, to]: Line, fine: boolean): number {
  const count = fine ? 61 : 40;
  const places = Array.from(
    { length: count + 1 },
    (_, k) => from + (to - from) * Math.sin((Math.PI / 2) * Math.sin((Math.PI * k) / (2 * count)) ** 2) ** 2,
  );
  const values = places.map((s) => f(Math.min(to, s)));
  let best = Math.max(...values);
  for (const [k, value] of values.entries()) {
    if (values[k - 1] >= value || values[k + 1] > value) continue;
    let [low, high] = [places[Math.max(0, k - 1)], Math.min(to, places[Math.min(count, k + 1)])];
    for (let step = 0; step < 40; step++) {
      const [left, right] = [f((2 * low + high) / 3), f((low + 2 * high) / 3)];
      best = Math.max(best, left, right);
      if (left < right) low = (2 * low + high) / 3;
      else high = (low + 2 * high) / 3;
    }
  }
  return best;
}
