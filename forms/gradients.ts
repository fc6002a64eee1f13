// An output reads few of the unknowns, so its gradient is kept sparse. Otherwise the cost of a cell with many electrodes
// would grow as their number times that of the unknowns.

import { doubles } from "../base/pool.ts";
import { addSparse, type SparseVector, sparseVector } from "../solvers/numerics/sparse-vector.ts";
import type { Measure, Outputs } from "./discretisation.ts";

/** Beyond this many outputs, several share one adjoint solve. */
const MOST_DUALS = 16;

/** Moves the gradient that a measure has just added to a vector of zeros out of that vector. */
export function takeGradient({ support }: Measure, whole: Float64Array): SparseVector {
  const indices: number[] = [];
  const values: number[] = [];
  const take = (i: number): void => {
    indices.push(i);
    values.push(whole[i]);
    whole[i] = 0;
  };
  if (!support) for (let i = 0; i < whole.length; i++) if (whole[i] !== 0) take(i);
  for (const list of support?.() ?? []) {
    for (let k = 0; k < list.length; k++) if (list[k] >= 0 && whole[list[k]] !== 0) take(list[k]);
  }
  return sparseVector(indices, values);
}

/** A fixed, patternless sign for each output, so that the adjoints of a group do not cancel. */
function signOf(k: number): number {
  const mixed = Math.imul(k ^ (k >>> 3), 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) < 0 ? -1 : 1;
}

/** Weighs an output that shares an adjoint. Touching electrodes have opposite errors, which equal weights would cancel. */
function weightOf(round: number): number {
  return round === 0 ? 1 : 1 + 1 / round;
}

/** Whether a multiple of a sparse vector is equal or opposite to a whole one that has as many entries. */
function areAlike(factor: number, { index, value }: SparseVector, whole: Float64Array): boolean {
  const signed = factor * value[0] === whole[index[0]] ? factor : -factor;
  for (let k = 0; k < index.length; k++) if (signed * value[k] !== whole[index[k]]) return false;
  return true;
}

/** The gradients of the outputs over their scales, gathered into a few whole vectors. Those of no weight are left out. */
export function gather(gradientOf: (output: number) => SparseVector, outputs: Outputs, size: number): Float64Array[] {
  const { values, scales } = outputs;
  const groups: Float64Array[] = [];
  const entries: number[] = [];
  let count = 0;
  for (let k = 0; k < values.length; k++) {
    if (Number.isNaN(values[k]) || !(scales[k] > 0 && Number.isFinite(scales[k]))) continue;
    const gradient = gradientOf(k);
    const { index } = gradient;
    if (index.length === 0) continue;
    const factor = signOf(count) / scales[k];
    // Outputs with the same gradient need only one adjoint. An anodic current often equals a total current.
    const isAlike = (group: Float64Array, g: number): boolean =>
      entries[g] === index.length && areAlike(factor, gradient, group);
    if (count <= MOST_DUALS && groups.some(isAlike)) continue;
    if (count < MOST_DUALS) entries[groups.push(doubles(size)) - 1] = index.length;
    addSparse(weightOf(Math.floor(count / MOST_DUALS)) * factor, gradient, groups[count % MOST_DUALS]);
    count++;
  }
  return groups;
}
