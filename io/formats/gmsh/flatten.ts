import { dot } from "../../../solvers/numerics/dot.ts";

type Vector = readonly [number, number, number];

/** Departure from a plane, relative to the mesh's size, that counts as rounding. */
const FLATNESS = 1e-6;

/** The unit vector along the part of `v` that is normal to all of the orthonormal `axes`. */
function unitNormalPart(v: Vector, axes: readonly Vector[]): Vector {
  const [x, y, z] = v.map((value, k) => axes.reduce((rest, axis) => rest - dot(v, axis) * axis[k], value));
  const length = Math.hypot(x, y, z) || 1;
  return [x / length, y / length, z / length];
}

/** The offset from the first used node to the one farthest from the span of `axes` through it, and that distance. */
function farthest(xyz: Float64Array, used: Uint8Array, axes: readonly Vector[]): { offset: Vector; distance: number } {
  const origin = 3 * used.indexOf(1);
  const [[ax, ay, az], [bx, by, bz]] = [...axes, [0, 0, 0], [0, 0, 0]];
  let best = origin;
  let most = 0;
  for (let i = 0; i < xyz.length; i += 3) {
    if (!used[i / 3]) continue;
    const x = xyz[i] - xyz[origin];
    const y = xyz[i + 1] - xyz[origin + 1];
    const z = xyz[i + 2] - xyz[origin + 2];
    const a = x * ax + y * ay + z * az;
    const b = x * bx + y * by + z * bz;
    const square = (x - a * ax - b * bx) ** 2 + (y - a * ay - b * by) ** 2 + (z - a * az - b * bz) ** 2;
    if (square > most) {
      most = square;
      best = i;
    }
  }
  const offset: Vector = [xyz[best] - xyz[origin], xyz[best + 1] - xyz[origin + 1], xyz[best + 2] - xyz[origin + 2]];
  return { offset, distance: Math.sqrt(most) };
}

/**
 * Coordinates in the plane of the `used` nodes, times `scale`, or undefined if they lie in no plane.
 * The axis that is nearest to the plane's normal is dropped, and the other two are laid into the plane.
 */
export function flatten(xyz: Float64Array, used: Uint8Array, scale: number): Float64Array | undefined {
  const X: Vector = [1, 0, 0];
  const Y: Vector = [0, 1, 0];
  const Z: Vector = [0, 0, 1];
  const longest = farthest(xyz, used, []);
  const holds = (plane: Vector[]): boolean => farthest(xyz, used, plane).distance <= FLATNESS * longest.distance;
  let axes = [
    [X, Y],
    [X, Z],
    [Y, Z],
  ].find(holds);
  if (!axes) {
    const u = unitNormalPart(longest.offset, []);
    const v = unitNormalPart(farthest(xyz, used, [u]).offset, [u]);
    if (!holds([u, v])) return undefined;
    const normal: Vector = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    const sizes = normal.map(Math.abs);
    const kept = [X, Y, Z].filter((_, k) => k !== sizes.lastIndexOf(Math.max(...sizes)));
    const first = unitNormalPart(kept[0], [normal]);
    axes = [first, unitNormalPart(kept[1], [normal, first])];
  }
  const points = new Float64Array(2 * used.length);
  for (const [k, [x, y, z]] of axes.entries()) {
    for (let i = 0; i < used.length; i++) {
      points[2 * i + k] = scale * (x * xyz[3 * i] + y * xyz[3 * i + 1] + z * xyz[3 * i + 2]);
    }
  }
  return points;
}
