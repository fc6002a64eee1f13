import { copyOf, doubles, integers } from "../../base/pool.ts";

/** Some entries of a vector, whose others are zero. */
export interface SparseVector {
  readonly index: Int32Array;
  readonly value: Float64Array;
}

export function sparseVector(indices: readonly number[], values: readonly number[]): SparseVector {
  const index = integers(indices.length);
  index.set(indices);
  return { index, value: copyOf(values) };
}

export function sparseOf(whole: Float64Array): SparseVector {
  const indices: number[] = [];
  for (let i = 0; i < whole.length; i++) if (whole[i] !== 0) indices.push(i);
  return sparseVector(
    indices,
    indices.map((i) => whole[i]),
  );
}

export function sparseDot({ index, value }: SparseVector, x: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < index.length; k++) sum += value[k] * x[index[k]];
  return sum;
}

/** Adds a multiple of a sparse vector to a whole one, and returns that. */
export function addSparse(factor: number, { index, value }: SparseVector, out: Float64Array): Float64Array {
  for (let k = 0; k < index.length; k++) out[index[k]] += factor * value[k];
  return out;
}

/** The whole vector that is a sum of multiples of sparse ones. */
export function wholeOf(size: number, ...terms: (readonly [factor: number, vector: SparseVector])[]): Float64Array {
  return terms.reduce((sum, [factor, vector]) => addSparse(factor, vector, sum), doubles(size));
}
