import { cached } from "../../base/cached.ts";
import { doubles } from "../../base/pool.ts";
import { matricesOf, type Part } from "./assembly.ts";

const matrices = new WeakMap<Part, Float64Array>();

/** Adds the transposed blocks times x to out. */
export function addTransposedProduct(
  { start, index }: Part,
  values: Float64Array,
  x: Float64Array,
  out: Float64Array,
): void {
  for (let b = 0, offset = 0; b + 1 < start.length; b++) {
    const first = start[b];
    const size = start[b + 1] - first;
    for (let i = 0; i < size; i++, offset += size) {
      const factor = index[first + i] < 0 ? 0 : x[index[first + i]];
      for (let j = 0; j < size; j++) if (index[first + j] >= 0) out[index[first + j]] += factor * values[offset + j];
    }
  }
}

/** Adds Mᵀ z to out, where M is the storage among some parts. That is how an adjoint is stored, and M need not be symmetric. */
export function addStoredAdjoint(parts: readonly Part[], z: Float64Array, out: Float64Array): void {
  for (const part of parts) {
    if (part.timeOrder === 0) continue;
    addTransposedProduct(
      part,
      cached(matrices, part, () => matricesOf(part, doubles(z.length))),
      z,
      out,
    );
  }
}
