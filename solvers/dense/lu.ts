import type { Int } from "../../base/wasm.ts";
import type { LinearSolver } from "../systems/assembly.ts";
import { blockedLu, type LuFactors } from "./blocked-lu.ts";
import { type ComplexArray, divideAt } from "./complex.ts";
import { smallLu } from "./small-lu.ts";
import { solveUnitLower, solveUnitLowerTransposed, solveUpper, solveUpperTransposed } from "./triangular.ts";

export interface ComplexDenseLu {
  /** Overwrites re + i·im with the solution. `transposed` does not conjugate. */
  solve(re: Float64Array, im: Float64Array, transposed?: boolean): void;
}

function exchange(x: Float64Array, i: number, j: number): void {
  const held = x[i];
  x[i] = x[j];
  x[j] = held;
}

/** Turns a right-hand side of A into one of L U. */
function enter({ swaps, rowScale, columnScale }: LuFactors, b: Float64Array, transposed: boolean): void {
  const scale = transposed ? columnScale : rowScale;
  for (let i = 0; i < swaps.length; i++) b[i] *= scale[i];
  if (!transposed) for (let i = 0; i < swaps.length; i++) exchange(b, i, swaps[i]);
}

/** Turns a solution of L U into one of A. */
function leave({ swaps, rowScale, columnScale }: LuFactors, x: Float64Array, transposed: boolean): void {
  const scale = transposed ? rowScale : columnScale;
  if (transposed) for (let i = swaps.length - 1; i >= 0; i--) exchange(x, i, swaps[i]);
  for (let i = 0; i < swaps.length; i++) x[i] *= scale[i];
}

/** Up to this size a matrix is factorised without blocks. */
const SMALL = 100;

/** @wasm */
function solveReal(factors: LuFactors, lu: Float64Array, n: Int, b: Float64Array, transposed: boolean): void {
  enter(factors, b, transposed);
  if (transposed) {
    solveUpperTransposed(lu, n, b);
    solveUnitLowerTransposed(lu, n, b);
  } else {
    solveUnitLower(lu, n, b);
    solveUpper(lu, n, b);
  }
  leave(factors, b, transposed);
}

/** LU of a row-major n × n matrix, which is left untouched: power-of-two equilibration, then partial pivoting. */
export function luFactor(a: Float64Array, n: number): LinearSolver {
  const factors = n <= SMALL ? smallLu(a, n) : blockedLu([a], n);
  return { solve: (b, transposed = false) => solveReal(factors, factors.parts[0], n, b, transposed) };
}

/** x[i] −= Σ a[i, j] · x[j] over first..end. */
function gatherRow(a: ComplexArray, n: number, x: ComplexArray, i: number, first: number, end: number): void {
  const { re, im } = x;
  let sumRe = 0;
  let sumIm = 0;
  for (let j = first, at = i * n + first; j < end; j++, at++) {
    sumRe += a.re[at] * re[j] - a.im[at] * im[j];
    sumIm += a.re[at] * im[j] + a.im[at] * re[j];
  }
  re[i] -= sumRe;
  im[i] -= sumIm;
}

/** x[j] −= a[i, j] · x[i] over first..end. */
function scatterRow(a: ComplexArray, n: number, x: ComplexArray, i: number, first: number, end: number): void {
  const { re, im } = x;
  const knownRe = re[i];
  const knownIm = im[i];
  for (let j = first, at = i * n + first; j < end; j++, at++) {
    re[j] -= a.re[at] * knownRe - a.im[at] * knownIm;
    im[j] -= a.re[at] * knownIm + a.im[at] * knownRe;
  }
}

function solveComplex(lu: ComplexArray, n: number, x: ComplexArray, transposed: boolean): void {
  if (transposed) {
    for (let i = 0; i < n; i++) {
      divideAt(x, i, lu.re[i * n + i], lu.im[i * n + i]);
      scatterRow(lu, n, x, i, i + 1, n);
    }
    for (let i = n - 1; i > 0; i--) scatterRow(lu, n, x, i, 0, i);
  } else {
    for (let i = 1; i < n; i++) gatherRow(lu, n, x, i, 0, i);
    for (let i = n - 1; i >= 0; i--) {
      gatherRow(lu, n, x, i, i + 1, n);
      divideAt(x, i, lu.re[i * n + i], lu.im[i * n + i]);
    }
  }
}

/** As `luFactor`, for a matrix given as its real and imaginary parts. */
export function luFactorComplex(matrixRe: Float64Array, matrixIm: Float64Array, n: number): ComplexDenseLu {
  const factors = blockedLu([matrixRe, matrixIm], n);
  const lu = { re: factors.parts[0], im: factors.parts[1] };
  return {
    solve(re: Float64Array, im: Float64Array, transposed: boolean = false): void {
      enter(factors, re, transposed);
      enter(factors, im, transposed);
      solveComplex(lu, n, { re, im }, transposed);
      leave(factors, re, transposed);
      leave(factors, im, transposed);
    },
  };
}
