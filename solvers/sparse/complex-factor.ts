import type { Int } from "../../base/wasm.ts";
import { type ComplexArray, divideAt } from "../dense/complex.ts";
import type { Elimination } from "./analyse.ts";
import type { FactorOptions } from "./factor.ts";
import { multifrontal } from "./multifrontal.ts";
import type { Placed } from "./storage.ts";

/** As `SparseFactor`, with real and imaginary parts apart. `transposed` does not conjugate. */
export interface ComplexSparseFactor {
  readonly schurRe: Float64Array;
  readonly schurIm: Float64Array;
  condense(re: Float64Array, im: Float64Array, transposed?: boolean): void;
  expand(re: Float64Array, im: Float64Array, transposed?: boolean): void;
}

// A row's imaginary part lies `entries` after its real part.

/** @wasm in placed.arena */
function forward({ rows, pivots, widest, entries }: Elimination, placed: Placed, begin: Int, b: ComplexArray): void {
  const { start, item } = rows;
  const { data } = placed;
  const re = new Float64Array(widest);
  const im = new Float64Array(widest);
  for (let front = 0, at = begin; front < pivots.length; front++) {
    const first = start[front];
    const side = start[front + 1] - first;
    for (let i = 0; i < side; i++) {
      re[i] = b.re[item[first + i]];
      im[i] = b.im[item[first + i]];
    }
    for (let p = 0; p < pivots[front]; p++) {
      const unknown = item[first + p];
      const row = at - p;
      b.re[unknown] = re[p];
      b.im[unknown] = im[p];
      divideAt(b, unknown, data[at], data[at + entries]);
      const factorRe = b.re[unknown];
      const factorIm = b.im[unknown];
      // @lanes
      for (let j = p + 1; j < side; j++) {
        const entryRe = data[row + j];
        const entryIm = data[row + entries + j];
        re[j] -= factorRe * entryRe - factorIm * entryIm;
        im[j] -= factorRe * entryIm + factorIm * entryRe;
      }
      at = row + side;
    }
    for (let i = pivots[front]; i < side; i++) {
      b.re[item[first + i]] = re[i];
      b.im[item[first + i]] = im[i];
    }
  }
}

/**
 * The forward sweep has already divided each entry by its pivot.
 * @wasm in placed.arena
 */
function backward({ rows, pivots, widest, entries }: Elimination, placed: Placed, end: Int, b: ComplexArray): void {
  const { start, item } = rows;
  const { data } = placed;
  const re = new Float64Array(widest);
  const im = new Float64Array(widest);
  for (let front = pivots.length - 1, at = end; front >= 0; front--) {
    const first = start[front];
    const side = start[front + 1] - first;
    for (let i = 0; i < side; i++) {
      re[i] = b.re[item[first + i]];
      im[i] = b.im[item[first + i]];
    }
    for (let p = pivots[front] - 1; p >= 0; p--) {
      const unknown = item[first + p];
      const row = at - side;
      let sumRe = 0;
      let sumIm = 0;
      // @lanes
      for (let j = p + 1; j < side; j++) {
        const entryRe = data[row + j];
        const entryIm = data[row + entries + j];
        sumRe -= entryRe * re[j] - entryIm * im[j];
        sumIm -= entryRe * im[j] + entryIm * re[j];
      }
      at = row + p;
      b.re[unknown] = sumRe;
      b.im[unknown] = sumIm;
      divideAt(b, unknown, data[at], data[at + entries]);
      b.re[unknown] += re[p];
      b.im[unknown] += im[p];
      re[p] = b.re[unknown];
      im[p] = b.im[unknown];
    }
  }
}

/** As `factorise`. Here `symmetric` means complex symmetric, not Hermitian. */
export function factoriseComplex(
  elimination: Elimination,
  valuesRe: Float64Array,
  valuesIm: Float64Array,
  options: FactorOptions,
): ComplexSparseFactor {
  const { storage, schur } = multifrontal(elimination, [valuesRe, valuesIm], options.symmetric);
  const { entries } = elimination;
  const lower = options.symmetric ? 0 : 2 * entries;
  return {
    schurRe: schur.subarray(0, schur.length / 2),
    schurIm: schur.subarray(schur.length / 2),
    condense: (re, im, transposed = false) => forward(elimination, storage.open(), transposed ? 0 : lower, { re, im }),
    expand: (re, im, transposed = false) =>
      backward(elimination, storage.open(), (transposed ? lower : 0) + entries, { re, im }),
  };
}
