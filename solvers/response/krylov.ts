import type { LinearSolver, System } from "../assembly.ts";

/** What is left of a vector after orthogonalising is rounding, if it is this much smaller than the vector was. */
const EXHAUSTED = 1e-13;

function lengthOf(vector: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += weights[i] * vector[i] * (weights[i] * vector[i]);
  return Math.sqrt(sum);
}

/** An orthonormal basis, in a weighted dot product, for repeated uses of T = (J + shift·M)⁻¹ M. */
export class Arnoldi {
  readonly basis: Float64Array[] = [];
  /** Column j holds T·basis[j] in the basis as it then was. */
  readonly columns: Float64Array[] = [];
  private readonly weighted: Float64Array[] = [];
  private closed = false;

  constructor(
    private readonly system: System,
    private readonly solver: LinearSolver,
    private readonly weights: Float64Array,
  ) {}

  apply(vector: Float64Array): Float64Array {
    const image = new Float64Array(vector.length);
    this.system.store(vector, image);
    this.solver.solve(image);
    return image;
  }

  /** Takes over a vector and returns its coordinates. It joins the basis unless it is already in the span. */
  add(vector: Float64Array): Float64Array {
    const { basis, weighted, weights } = this;
    const n = vector.length;
    const coordinates = new Float64Array(basis.length + 1);
    const before = lengthOf(vector, weights);
    // Twice is enough (Kahan).
    for (let round = 0; round < 2; round++) {
      for (let j = 0; j < basis.length; j++) {
        const along = basis[j];
        const test = weighted[j];
        let part = 0;
        for (let i = 0; i < n; i++) part += test[i] * vector[i];
        for (let i = 0; i < n; i++) vector[i] -= part * along[i];
        coordinates[j] += part;
      }
    }
    let rest = lengthOf(vector, weights);
    if (!(rest > EXHAUSTED * before)) {
      // Unknowns of no weight, such as currents, may still differ from the span. One more vector holds that.
      for (let i = 0; i < n; i++) if (weights[i] !== 0) vector[i] = 0;
      if (this.closed || vector.every((value) => value === 0)) return coordinates;
      this.closed = true;
      rest = 1;
    }
    coordinates[basis.length] = rest;
    const test = new Float64Array(n);
    for (let i = 0; i < n; i++) {
      vector[i] /= rest;
      test[i] = vector[i] * weights[i] * weights[i];
    }
    basis.push(vector);
    weighted.push(test);
    return coordinates;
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

/**
 * Solves (J + s·M) x = load for any complex s near a real shift, from one real factorisation. As
 * x = (I + (s − shift) T)⁻¹ x(shift), one Krylov space serves every s, and each costs a small Hessenberg solve.
 */
export class Response extends Arnoldi {
  private readonly size: number;

  constructor(
    system: System,
    solver: LinearSolver,
    weights: Float64Array,
    private readonly shift: number,
    load: Float64Array,
  ) {
    super(system, solver, weights);
    const first = load.slice();
    solver.solve(first);
    this.size = this.add(first)[0];
  }

  /** Writes the coordinates of x(s), by Hyman's recurrence from the last row up. */
  at(sRe: number, sIm: number, re: Float64Array, im: Float64Array): void {
    const { columns } = this;
    const m = columns.length;
    if (m === 0) return;
    const dRe = sRe - this.shift || 1e-15 * this.shift;
    const squared = dRe * dRe + sIm * sIm;
    const muRe = dRe / squared;
    const muIm = -sIm / squared;
    // Entries above j gather their rows' sums until they become coordinates.
    re.fill(0, 0, m);
    im.fill(0, 0, m);
    let yRe = 1;
    let yIm = 0;
    for (let j = m - 1; ; j--) {
      const column = columns[j];
      for (let i = 0; i < j; i++) {
        re[i] += column[i] * yRe;
        im[i] += column[i] * yIm;
      }
      const rowRe = re[j] + (column[j] + muRe) * yRe - muIm * yIm;
      const rowIm = im[j] + (column[j] + muRe) * yIm + muIm * yRe;
      re[j] = yRe;
      im[j] = yIm;
      const divisor = j > 0 ? -columns[j - 1][j] : 1;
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
    const factor = this.size / (yRe * yRe + yIm * yIm);
    const scaleRe = factor * (muRe * yRe + muIm * yIm);
    const scaleIm = factor * (muIm * yRe - muRe * yIm);
    for (let i = 0; i < m; i++) {
      const real = re[i] * scaleRe - im[i] * scaleIm;
      im[i] = re[i] * scaleIm + im[i] * scaleRe;
      re[i] = real;
    }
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

/** The last three coordinates over all but the first, which at high frequency is mostly a constant that hides the rest. */
export function tailOf(count: number, ...parts: Float64Array[]): number {
  let [last, all] = [0, 0];
  for (const part of parts) {
    all += 1e-12 * part[0] ** 2;
    for (let j = 1; j < count; j++) {
      all += part[j] ** 2;
      if (j >= count - 3) last += part[j] ** 2;
    }
  }
  return Math.sqrt(last / all) || 0;
}
