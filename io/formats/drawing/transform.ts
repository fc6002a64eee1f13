import type { Point } from "../../../mesh/mesh.ts";

/** The affine map (x, y) → (ax + cy + e, bx + dy + f). */
export type Transform = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const IDENTITY: Transform = [1, 0, 0, 1, 0, 0];

/** The unit vector at an angle in degrees, exact on the axes. */
export function direction(degrees: number): Point {
  const [x, y] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return degrees % 90 === 0 ? [Math.round(x), Math.round(y)] : [x, y];
}

export function translation(x: number, y: number): Transform {
  return [1, 0, 0, 1, x, y];
}

export function scaling(x: number, y = x): Transform {
  return [x, 0, 0, y, 0, 0];
}

export function rotation(degrees: number): Transform {
  const [cos, sin] = direction(degrees);
  return [cos, sin, -sin, cos, 0, 0];
}

export function apply([a, b, c, d, e, f]: Transform, [x, y]: Point): Point {
  return [a * x + c * y + e, b * x + d * y + f];
}

/** The product: the last map acts first. */
export function compose(...maps: readonly Transform[]): Transform {
  return maps.reduce((outer, [p, q, r, s, x, y]) => {
    const [a, b, c, d] = outer;
    return [a * p + c * q, b * p + d * q, a * r + c * s, b * r + d * s, ...apply(outer, [x, y])];
  }, IDENTITY);
}

/** 1 if the map keeps circles and their sense, −1 if it mirrors them, and 0 if it makes them ellipses. */
export function circleSense([a, b, c, d]: Transform): number {
  const rounding = 1e-12 * Math.hypot(a, b, c, d);
  if (Math.hypot(a - d, b + c) <= rounding) return 1;
  return Math.hypot(a + d, b - c) <= rounding ? -1 : 0;
}
