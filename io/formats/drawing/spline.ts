import type { Point } from "../../../mesh/mesh.ts";
import { distance, type Weighted } from "./arcs.ts";
import { blend } from "./biarcs.ts";

/** The Bézier curve of each span of a NURBS curve. Its control points are blossoms, found by de Boor's scheme. */
export function* splineSpans(controls: readonly Weighted[], knots: readonly number[]): Generator<Weighted[]> {
  const degree = knots.length - controls.length - 1;
  for (let span = degree; span < controls.length; span++) {
    if (knots[span] === knots[span + 1]) continue;
    yield Array.from({ length: degree + 1 }, (_, index) => {
      const points = controls.slice(span - degree, span + 1);
      for (let level = 1; level <= degree; level++) {
        const at = knots[level <= index ? span + 1 : span];
        for (let k = degree; k >= level; k--) {
          const [low, high] = [knots[span - degree + k], knots[span + k + 1 - level]];
          points[k] = blend(points[k - 1], points[k], (at - low) / (high - low));
        }
      }
      return points[degree];
    });
  }
}

export interface SplineEnds {
  readonly closed: boolean;
  /** Directions. An end without one has no curvature. */
  readonly start?: Point;
  readonly end?: Point;
}

/** The cubic spline through points, with chord length as its parameter, as Bézier curves. */
export function interpolate(through: readonly Point[], { closed, start, end }: SplineEnds): Weighted[][] {
  const listed = closed ? [...through, through[0]] : through;
  const points = listed.filter((point, i) => i === 0 || distance(point, listed[i - 1]) > 0);
  const steps = points.slice(1).map((point, i) => distance(points[i], point));
  const last = steps.length;
  if (last === 0) return [];
  const [dx, dy] = [0, 1].map((axis) => {
    const secants = steps.map((step, i) => (points[i + 1][axis] - points[i][axis]) / step);
    const slopes = new Float64Array(last + 1);
    const atEnd = (direction: Point | undefined, secant: number, neighbour: number): number =>
      direction ? direction[axis] / Math.hypot(...direction) : (3 * secant - neighbour) / 2;
    const between = (before: number, after: number): number => {
      const share = steps[after] / (steps[before] + steps[after]);
      return (
        (share * (3 * secants[before] - slopes[before]) + (1 - share) * (3 * secants[after] - slopes[after + 1])) / 2
      );
    };
    // Each Gauss–Seidel sweep at least halves the error, and a closed curve needs no special solver.
    for (let pass = 0; pass < 55; pass++) {
      slopes[0] = closed ? between(last - 1, 0) : atEnd(start, secants[0], slopes[1]);
      for (let i = 1; i < last; i++) slopes[i] = between(i - 1, i);
      slopes[last] = closed ? slopes[0] : atEnd(end, secants[last - 1], slopes[last - 1]);
    }
    return slopes;
  });
  const handle = (i: number, reach: number): Weighted => [
    points[i][0] + reach * dx[i],
    points[i][1] + reach * dy[i],
    1,
  ];
  return steps.map((step, i) => [handle(i, 0), handle(i, step / 3), handle(i + 1, -step / 3), handle(i + 1, 0)]);
}
