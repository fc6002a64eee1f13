import { copyOf, doubles } from "../../base/pool.ts";
import type { Int } from "../../base/wasm.ts";
import { luFactorComplex } from "../dense/lu.ts";
import type { LinearSolver, System } from "../systems/assembly.ts";

/** A vector lies in the span, to rounding, if orthogonalising shrinks it by this factor. */
export const EXHAUSTED = 1e-13;

function lengthOf(vector: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += weights[i] * vector[i] * (weights[i] * vector[i]);
  return Math.sqrt(sum);
}

/** Takes out of a vector its parts along the rows of `basis`, and adds them to `coordinates`. @wasm */
function orthogonalise(
  vector: Float64Array,
  basis: Float64Array,
  weights: Float64Array,
  coordinates: Float64Array,
): void {
  const n = vector.length;
  // Two rounds of Gram–Schmidt make a vector orthogonal to rounding (Kahan).
  for (let round = 0; round < 2; round++) {
    for (let j = 0; j * n < basis.length; j++) {
      let part = 0;
      // @lanes
      for (let i = 0; i < n; i++) part += basis[j * n + i] * weights[i] * (weights[i] * vector[i]);
      // @lanes
      for (let i = 0; i < n; i++) vector[i] -= part * basis[j * n + i];
      coordinates[j] += part;
    }
  }
}

/** Returns the list, or a longer copy of it if it has fewer than `length` entries. */
function withRoom(list: Float64Array, length: number): Float64Array {
  if (length <= list.length) return list;
  const longer = doubles(2 * length);
  longer.set(list);
  return longer;
}

/** An orthonormal basis, in a weighted dot product, for repeated uses of T = (J + shift·M)⁻¹ M. */
export class Arnoldi {
  basis: Float64Array[] = [];
  /** Column j holds T·basis[j] in the basis as it then was. */
  readonly columns: Float64Array[] = [];
  /** The basis, one vector after another. */
  private store: Float64Array = new Float64Array(0);
  private closed = false;

  constructor(
    private readonly system: System,
    private readonly solver: LinearSolver,
    private readonly weights: Float64Array,
  ) {}

  apply(vector: Float64Array): Float64Array {
    const image = doubles(vector.length);
    this.system.store(vector, image);
    this.solver.solve(image);
    return image;
  }

  /** Takes over a vector and returns its coordinates. It joins the basis unless it is already in the span. */
  add(vector: Float64Array): Float64Array {
    const { basis, weights } = this;
    const n = vector.length;
    const coordinates = doubles(basis.length + 1);
    const before = lengthOf(vector, weights);
    orthogonalise(vector, this.rows(basis.length), weights, coordinates);
    let rest = lengthOf(vector, weights);
    if (!(rest > EXHAUSTED * before)) {
      // Unknowns of no weight, such as currents, may still differ from the span. One more vector holds that.
      for (let i = 0; i < n; i++) if (weights[i] !== 0) vector[i] = 0;
      if (this.closed || vector.every((value) => value === 0)) return coordinates;
      this.closed = true;
      rest = 1;
    }
    coordinates[basis.length] = rest;
    for (let i = 0; i < n; i++) vector[i] /= rest;
    const used = basis.length * n;
    if (used + n > this.store.length) {
      this.store = withRoom(this.store, Math.max(used, 4 * n) + n);
      this.basis = basis.map((_, j) => this.store.subarray(j * n, (j + 1) * n));
    }
    this.store.set(vector, used);
    this.basis.push(this.store.subarray(used, used + n));
    return coordinates;
  }

  /** Takes out of a vector its parts along the first so many vectors of the basis, and returns them. */
  protected takeOut(vector: Float64Array, count: number): Float64Array {
    const coordinates = doubles(count);
    orthogonalise(vector, this.rows(count), this.weights, coordinates);
    return coordinates;
  }

  /** The first so many vectors of the basis, one after another. */
  rows(count: number): Float64Array {
    return this.store.subarray(0, count * this.weights.length);
  }

  get exhausted(): boolean {
    return this.columns.length === this.basis.length;
  }

  grow(steps: number): void {
    for (let k = 0; k < steps && !this.exhausted; k++)
      this.columns.push(this.add(this.apply(this.basis[this.columns.length])));
  }

  /** Adds Σ coordinates[j] · basis[j] to out. */
  addCombination(coordinates: ArrayLike<number>, out: Float64Array): void {
    for (let j = 0; j < this.columns.length; j++) {
      const factor = coordinates[j];
      const vector = this.basis[j];
      for (let i = 0; i < out.length; i++) out[i] += factor * vector[i];
    }
  }
}

/** Solves (I + (s − shift) H) y = size · e₁ for each s by Hyman's recurrence, from the last row up. @wasm */
function solveShifted(
  hessenberg: Float64Array,
  m: Int,
  shift: number,
  size: number,
  shifts: Float64Array,
  rows: Float64Array,
): void {
  for (let k = 0; k < shifts.length; k += 2) {
    const sRe = shifts[k];
    const sIm = shifts[k + 1];
    const re = rows.subarray(k * m);
    const im = rows.subarray((k + 1) * m);
    const dRe = sRe === shift ? 1e-15 * shift : sRe - shift;
    const squared = dRe * dRe + sIm * sIm;
    const muRe = dRe / squared;
    const muIm = -sIm / squared;
    // The entries before j hold the partial sums of their rows, and those from j on hold the solution.
    let yRe = 1;
    let yIm = 0;
    for (let j = m - 1; ; j--) {
      const column = hessenberg.subarray((j * (j + 3)) >> 1);
      // @lanes
      for (let i = 0; i < j; i++) {
        re[i] += column[i] * yRe;
        im[i] += column[i] * yIm;
      }
      const rowRe = re[j] + (column[j] + muRe) * yRe - muIm * yIm;
      const rowIm = im[j] + (column[j] + muRe) * yIm + muIm * yRe;
      re[j] = yRe;
      im[j] = yIm;
      const divisor = j > 0 ? -hessenberg[((j * (j + 3)) >> 1) - 1] : 1;
      yRe = rowRe / divisor;
      yIm = rowIm / divisor;
      if (j === 0) break;
      if (Math.abs(yRe) + Math.abs(yIm) < 1e60) continue;
      yRe *= 1e-60;
      yIm *= 1e-60;
      for (let i = 0; i < m; i++) {
        re[i] *= 1e-60;
        im[i] *= 1e-60;
      }
    }
    const factor = size / (yRe * yRe + yIm * yIm);
    const scaleRe = factor * (muRe * yRe + muIm * yIm);
    const scaleIm = factor * (muIm * yRe - muRe * yIm);
    for (let i = 0; i < m; i++) {
      const real = re[i] * scaleRe - im[i] * scaleIm;
      im[i] = re[i] * scaleIm + im[i] * scaleRe;
      re[i] = real;
    }
  }
}

/**
 * Solves (J + s·M) x = load for any complex s near a real shift, from one real factorisation. As
 * x = (I + (s − shift) T)⁻¹ x(shift), one Krylov space serves every s, and each costs a small Hessenberg solve.
 */
export class Response extends Arnoldi {
  private readonly size: number;
  /** The first `packed` columns, one after another. */
  private hessenberg: Float64Array = new Float64Array(0);
  private packed = 0;

  constructor(
    system: System,
    solver: LinearSolver,
    weights: Float64Array,
    private readonly shift: number,
    load: Float64Array,
  ) {
    super(system, solver, weights);
    const first = copyOf(load);
    solver.solve(first);
    this.size = this.add(first)[0];
  }

  /** For each s, given as its two parts, a row of the real parts of the coordinates of x(s) and a row of the imaginary. */
  at(shifts: Float64Array, count: number = this.columns.length): Float64Array {
    const { columns } = this;
    for (; this.packed < columns.length; this.packed++) {
      const first = (this.packed * (this.packed + 3)) >> 1;
      this.hessenberg = withRoom(this.hessenberg, first + this.packed + 2);
      this.hessenberg.set(columns[this.packed], first);
    }
    const rows = doubles(shifts.length * count);
    if (count > 0) solveShifted(this.hessenberg, count, this.shift, this.size, shifts, rows);
    return rows;
  }

  /**
   * Turns the solution for any load at the real shift into roughly that at s, in place. Its part within the space, which
   * holds the modes that matter, is moved to s. The rest stays as it is.
   */
  moveTo(sRe: number, sIm: number, re: Float64Array, im: Float64Array): void {
    const m = this.columns.length;
    if (m === 0) return;
    const [matrixRe, matrixIm] = [doubles(m * m), doubles(m * m)];
    this.columns.forEach((column, j) => {
      for (let i = 0; i < Math.min(m, column.length); i++) {
        matrixRe[i * m + j] = (sRe - this.shift) * column[i];
        matrixIm[i * m + j] = sIm * column[i];
      }
      matrixRe[j * m + j] += 1;
    });
    const [alongRe, alongIm] = [this.takeOut(re, m), this.takeOut(im, m)];
    luFactorComplex(matrixRe, matrixIm, m).solve(alongRe, alongIm);
    this.addCombination(alongRe, re);
    this.addCombination(alongIm, im);
  }

  /** Grows the space until `tail`, the part of the answer in its last vectors, is below the tolerance. Returns it. */
  converge(tolerance: number, tail: () => number): number {
    for (this.grow(8); !this.exhausted; this.grow(4)) {
      const left = tail();
      if (left <= tolerance || this.columns.length >= MOST_VECTORS) return left;
    }
    return 0;
  }
}

export const MOST_VECTORS = 240;

/** The norm of the last three coordinates, relative to all but the first, which dominates at high frequency. */
export function tailOf(count: number, rows: Float64Array): number {
  let [last, all] = [0, 0];
  for (let first = 0; first < rows.length; first += count) {
    all += 1e-12 * rows[first] ** 2;
    for (let j = 1; j < count; j++) {
      all += rows[first + j] ** 2;
      if (j >= count - 3) last += rows[first + j] ** 2;
    }
  }
  return Math.sqrt(last / all) || 0;
}
