import { padded, TILE } from "../../solvers/kernels/kernels.ts";
import { workspace } from "../../solvers/kernels/workspace.ts";
import { functionCount } from "./basis.ts";
import { shapesAt, triangleRule } from "./quadrature.ts";

/** The slopes of an order's functions at a rule's points: ∂/∂u and ∂/∂v of each point in turn. */
export interface Slopes {
  readonly count: number;
  readonly points: number;
  /** A row for each function. */
  readonly byFunction: Float64Array;
  /** Its transpose. */
  readonly byPoint: Float64Array;
  /** The same, as a panel of the dense kernels. */
  readonly panel: Float64Array;
}

const slopes: Slopes[][] = [];

export function slopesAt(order: number, side: number): Slopes {
  slopes[order] ??= [];
  if (slopes[order][side]) return slopes[order][side];
  const { points, du, dv } = shapesAt(order, side);
  const count = functionCount(order);
  const depth = 2 * points;
  const byFunction = new Float64Array(count * depth);
  const byPoint = new Float64Array(count * depth);
  const panel = new Float64Array(padded(count) * depth);
  for (let i = 0; i < count; i++) {
    const column = (i - (i % TILE)) * depth + (i % TILE);
    for (let k = 0; k < depth; k++) {
      const value = (k & 1 ? dv : du)[i * points + (k >> 1)];
      byFunction[i * depth + k] = value;
      byPoint[k * count + i] = value;
      panel[column + TILE * k] = value;
    }
  }
  slopes[order][side] = { count, points, byFunction, byPoint, panel };
  return slopes[order][side];
}

/** Writes Σ ∇φᵢ · G ∇φⱼ over the points. `metric` holds the entries uu, uv and vv of G at each. */
export function writeStiffness(
  { count, points, panel }: Slopes,
  metric: Float64Array,
  out: Float64Array,
  offset: number,
): void {
  const side = padded(count);
  const size = panel.length;
  const kernels = workspace(2 * size + side * side);
  const { heap } = kernels;
  heap.set(panel);
  for (let at = 0; at < size; ) {
    for (let q = 0; q < 3 * points; q += 3, at += TILE) {
      const uu = metric[q];
      const uv = metric[q + 1];
      const vv = metric[q + 2];
      for (const end = at + TILE; at < end; at++) {
        const du = panel[at];
        const dv = panel[at + TILE];
        heap[size + at] = uu * du + uv * dv;
        heap[size + at + TILE] = uv * du + vv * dv;
      }
    }
  }
  kernels.clearUpper(2 * size, side);
  kernels.multiplyPanels(2 * size, side, 0, size, 2 * TILE * points, 2 * points, side / TILE, side / TILE, 1, 1);
  for (let i = 0; i < count; i++) {
    for (let j = i, from = 2 * size + i * side; j < count; j++) {
      const value = heap[from + j];
      out[offset + i * count + j] = value;
      out[offset + j * count + i] = value;
    }
  }
}

const references: Float64Array[] = [];

/** For each pair of functions j ≤ i, ∫ λₖ ∂φᵢ ∂φⱼ for the three corners k and the pairs uu, uv + vu and vv. */
export function referenceStiffness(order: number): Float64Array {
  if (references[order]) return references[order];
  const { at, weights } = triangleRule(order + 1);
  const table = slopesAt(order, order + 1);
  const { count, points } = table;
  const reference = new Float64Array((9 * count * (count + 1)) / 2);
  const matrix = new Float64Array(count * count);
  const metric = new Float64Array(3 * points);
  for (let entry = 0; entry < 9; entry++) {
    metric.fill(0);
    for (let q = 0; q < points; q++) metric[3 * q + (entry % 3)] = weights[q] * at[3 * q + Math.floor(entry / 3)];
    writeStiffness(table, metric, matrix, 0);
    for (let i = 0, to = entry; i < count; i++) {
      for (let j = 0; j <= i; j++, to += 9) reference[to] = matrix[i * count + j];
    }
  }
  references[order] = reference;
  return reference;
}
