import type { Point } from "../../../mesh/mesh.ts";
import type { Box } from "./arcs.ts";

const POINTS_PER_BUCKET = 16;

/** A k-d tree over fixed points. */
export class PointTree {
  /** Each range has its median in the middle, by x and by y in turn. */
  private readonly order: Int32Array;

  constructor(private readonly points: readonly Point[]) {
    this.order = Int32Array.from(points.keys());
    const arrange = (low: number, high: number, axis: number): void => {
      if (high - low <= POINTS_PER_BUCKET) return;
      this.order.subarray(low, high).sort((a, b) => points[a][axis] - points[b][axis]);
      const middle = (low + high) >> 1;
      arrange(low, middle, 1 - axis);
      arrange(middle + 1, high, 1 - axis);
    };
    arrange(0, points.length, 0);
  }

  /** The indices of the points in a box. */
  within(box: Box): number[] {
    const { points, order } = this;
    const found: number[] = [];
    const check = (at: number): void => {
      const [x, y] = points[order[at]];
      if (x >= box[0] && y >= box[1] && x <= box[2] && y <= box[3]) found.push(order[at]);
    };
    const search = (low: number, high: number, axis: number): void => {
      if (high - low <= POINTS_PER_BUCKET) {
        for (let at = low; at < high; at++) check(at);
        return;
      }
      const middle = (low + high) >> 1;
      check(middle);
      if (box[axis] <= points[order[middle]][axis]) search(low, middle, 1 - axis);
      if (box[axis + 2] >= points[order[middle]][axis]) search(middle + 1, high, 1 - axis);
    };
    search(0, points.length, 0);
    return found;
  }

  /** The indices of the points in the square that reaches this far from a point. */
  around([x, y]: Point, reach: number): number[] {
    return this.within([x - reach, y - reach, x + reach, y + reach]);
  }
}
