/** Solutions of ∇²u = q²u that depend on one coordinate, in a slab, a cylinder or a sphere. */
import { scaledBessel } from "./bessel.ts";
import { type Complex, ONE, real, series, ZERO } from "./complex.ts";

/** The area across which things flow is `angle`·r^`power`, with the power 0, 1 or 2. */
export interface Metric {
  readonly power: number;
  readonly angle: number;
}

/** A value, and its flow −area·∇u toward the end at which the condition was set. */
export type State = readonly [value: Complex, flow: Complex];

export const CLOSED: State = [ONE, ZERO];
export const HELD: State = [ZERO, ONE];

export const areaAt = ({ power, angle }: Metric, r: number): number => angle * r ** power;

/** The integral of dr/area, which is the resistance at unit conductivity. In a sphere, `b` may be infinite. */
export function resistanceOf({ power, angle }: Metric, a: number, b: number): number {
  if (b === Number.POSITIVE_INFINITY) return 1 / (angle * a);
  const [low, width] = [Math.min(a, b), Math.abs(b - a)];
  return [width, Math.log1p(width / low), width / (a * b)][power] / angle;
}

/** cosh x, sinh(x)/x and their difference, each times exp(−x). */
function hyperbolic(x: Complex): Complex[] {
  const decay = x.times(-1).exp();
  const twice = decay.times(decay);
  const cosh = twice.plus(1).over(2);
  if (x.size() > 1) {
    const sinhc = ONE.minus(twice).over(x.times(2));
    return [cosh, sinhc, cosh.minus(sinhc)];
  }
  const square = x.times(x);
  const excess = series(square, (k) => 1 / (2 * k * (2 * k + 3))).times(square.over(3).times(decay));
  return [cosh, cosh.minus(excess), excess];
}

/** The matrix, row by row, that takes the state at b to that at a, times exp(−q|b − a|). */
function transfer({ power, angle }: Metric, q: Complex, a: number, b: number): Complex[] {
  const width = Math.abs(b - a);
  const square = q.times(q);
  if (power === 1) {
    const [p, r] = [scaledBessel(q.times(a)), scaledBessel(q.times(b))];
    const twice = q.times(-2 * width).exp();
    const [ik, ki] = b > a ? [twice, ONE] : [ONE, twice];
    const cross = (k: Complex, i: Complex, sign: number, j: Complex, l: Complex): Complex =>
      k.times(i).times(ki).plus(j.times(l).times(ik).times(sign));
    const sign = Math.sign(b - a);
    return [
      cross(p.k0, r.i1, 1, p.i0, r.k1).times(q.times(b)),
      cross(p.k0, r.i0, -1, p.i0, r.k0).times(sign / angle),
      cross(p.k1, r.i1, -1, p.i1, r.k1).times(square.times(sign * angle * a * b)),
      cross(p.k1, r.i0, 1, p.i1, r.k0).times(q.times(a)),
    ];
  }
  const [cosh, sinhc, excess] = hyperbolic(q.times(width));
  if (power === 0) return [cosh, sinhc.times(width / angle), sinhc.times(square).times(width * angle), cosh];
  const diagonal = (here: number, there: number): Complex =>
    there > here ? cosh.plus(excess.times(width / here)) : cosh.times(there / here).plus(sinhc.times(width / here));
  const storage = excess.plus(square.times(sinhc).times(a * b)).times(angle * width);
  return [diagonal(a, b), sinhc.times(width / (angle * a * b)), storage, diagonal(b, a)];
}

/** The solution that is 1 at `from` and proportional to `end` at `to`, as a function of the place between them. */
export function profile(metric: Metric, q: Complex, from: number, to: number, end: State): (r: number) => State {
  const scaled = (r: number): State => {
    if (r === to) return end;
    const [a, b, c, d] = transfer(metric, q, r, to);
    return [a.times(end[0]).plus(b.times(end[1])), c.times(end[0]).plus(d.times(end[1]))];
  };
  const [value, flow] = scaled(from);
  return (r) => {
    if (r === from) return [ONE, flow.over(value)];
    const decay = q.times(-Math.abs(r - from)).exp();
    if (decay === ZERO) return [ZERO, ZERO];
    const [here, through] = scaled(r);
    return [here.over(value).times(decay), through.over(value).times(decay)];
  };
}

/** The solution that is 1 at `from` and dies away outward, in a medium that goes on for ever. */
export function openProfile(metric: Metric, q: Complex, from: number): (r: number) => State {
  const first = metric.power === 1 ? scaledBessel(q.times(from)).k0 : real(metric.power === 2 ? 1 / from : 1);
  return (r) => {
    const factor = q
      .times(from - r)
      .exp()
      .over(first);
    if (metric.power === 0) return [factor, factor.times(q).times(metric.angle)];
    if (metric.power === 2) return [factor.over(r), factor.times(q.times(r).plus(1)).times(metric.angle)];
    const { k0, k1 } = scaledBessel(q.times(r));
    return [factor.times(k0), factor.times(k1).times(q.times(areaAt(metric, r)))];
  };
}
