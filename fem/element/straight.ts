/** The matrix of ∫ k ∇u·∇v on a straight element of constant k, from tables of the reference triangle. */
import { type Int, lasting } from "../../base/wasm.ts";
import { functionCount } from "./basis.ts";
import { triangleRule } from "./quadrature.ts";
import { METRIC_ROWS, slopesAt, writeStiffness } from "./stiffness.ts";

/** ∇u and ∇v for which the matrix is that of ∂u∂u, of (∂u + ∂v)(∂u + ∂v), and of ∂v∂v. */
const GRADIENTS = [
  [1, 0],
  [1, 1],
  [0, 1],
];

const references: Float64Array[] = [];

/** Nine matrices: ∫ λₖ ∂φᵢ ∂φⱼ for the three corners k and the pairs uu, uv + vu and vv. */
function referenceStiffness(order: number): Float64Array {
  if (references[order]) return references[order];
  const { at, weights, points } = triangleRule(order + 1);
  const size = functionCount(order) ** 2;
  const reference = lasting(9 * size);
  const metric = new Float64Array(METRIC_ROWS * points);
  for (let corner = 0; corner < 3; corner++) {
    for (let q = 0; q < points; q++) metric[4 * points + q] = weights[q] * at[3 * q + corner];
    GRADIENTS.forEach(([ux, vx], pair) => {
      metric.fill(ux, 0, points).fill(vx, 2 * points, 3 * points);
      writeStiffness(
        slopesAt(order, order + 1),
        metric,
        reference.subarray((3 * corner + pair) * size, (3 * corner + pair + 1) * size),
      );
    });
  }
  separateMixed(reference, size);
  references[order] = reference;
  return reference;
}

/** @wasm */
function separateMixed(reference: Float64Array, size: Int): void {
  for (let first = 0; first < reference.length; first += 3 * size) {
    for (let e = first; e < first + size; e++) reference[size + e] -= reference[e] + reference[2 * size + e];
  }
}

function combine(count: Int, table: Float64Array, frame: Float64Array, out: Float64Array, offset: Int): void {
  const uu = frame[0] * frame[0] + frame[1] * frame[1];
  const uv = frame[0] * frame[2] + frame[1] * frame[3];
  const vv = frame[2] * frame[2] + frame[3] * frame[3];
  const size = count * count;
  for (let i = 0; i < count; i++) {
    const row = i * count;
    // @lanes
    for (let e = row; e < row + i + 1; e++) {
      out[offset + e] =
        frame[4] * (uu * table[e] + uv * table[size + e] + vv * table[2 * size + e]) +
        frame[5] * (uu * table[3 * size + e] + uv * table[4 * size + e] + vv * table[5 * size + e]) +
        frame[6] * (uu * table[6 * size + e] + uv * table[7 * size + e] + vv * table[8 * size + e]);
    }
    for (let j = 0; j < i; j++) out[offset + j * count + i] = out[offset + row + j];
  }
}

/** @wasm */
function combineWide(count: Int, table: Float64Array, frame: Float64Array, out: Float64Array): void {
  combine(count, table, frame, out, 0);
}

/** Order 1, whose gradients are constant. */
function writeLinear(frame: Float64Array, out: Float64Array, at: number): void {
  const weight = (frame[4] + frame[5] + frame[6]) / 6;
  const uu = weight * (frame[0] * frame[0] + frame[1] * frame[1]);
  const uv = weight * (frame[0] * frame[2] + frame[1] * frame[3]);
  const vv = weight * (frame[2] * frame[2] + frame[3] * frame[3]);
  out[at] = uu + 2 * uv + vv;
  out[at + 1] = out[at + 3] = -uu - uv;
  out[at + 2] = out[at + 6] = -uv - vv;
  out[at + 4] = uu;
  out[at + 5] = out[at + 7] = uv;
  out[at + 8] = vv;
}

export function writeStraight(order: number, frame: Float64Array, out: Float64Array, offset: number): void {
  const count = functionCount(order);
  if (order === 1) writeLinear(frame, out, offset);
  else if (order === 2) combine(count, referenceStiffness(order), frame, out, offset);
  else combineWide(count, referenceStiffness(order), frame, out.subarray(offset, offset + count * count));
}
