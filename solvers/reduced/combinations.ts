// Between whole vectors and the coordinates in a basis, whose `rows` hold only some `unknowns`.

import { addRowProducts, addRows } from "../dense/rows.ts";
import { isZero } from "../numerics/dot.ts";

/** Adds the rows, each times its factor, to a whole vector. @wasm */
export function addCombination(
  rows: Float64Array,
  unknowns: Int32Array,
  factors: Float64Array,
  whole: Float64Array,
): void {
  const own = new Float64Array(unknowns.length);
  addRows(rows, factors, own);
  for (let i = 0; i < own.length; i++) whole[unknowns[i]] += own[i];
}

/** The same for two vectors in one call, which copies the rows only once. @wasm */
export function addTwoCombinations(
  rows: Float64Array,
  unknowns: Int32Array,
  factors: Float64Array,
  otherFactors: Float64Array,
  whole: Float64Array,
  other: Float64Array,
): void {
  addCombination(rows, unknowns, factors, whole);
  addCombination(rows, unknowns, otherFactors, other);
}

/** Adds the product of each row with a whole vector to its place in out. @wasm */
export function addCoordinates(rows: Float64Array, unknowns: Int32Array, whole: Float64Array, out: Float64Array): void {
  const own = new Float64Array(unknowns.length);
  for (let i = 0; i < own.length; i++) own[i] = whole[unknowns[i]];
  if (!isZero(own)) addRowProducts(rows, own, out);
}
