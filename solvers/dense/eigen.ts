import { type Kernels, padded } from "../kernels/kernels.ts";
import { workspace } from "../kernels/workspace.ts";

export interface SymmetricEigen {
  /** Ascending. */
  readonly values: Float64Array;
  /** Row i is the unit eigenvector of value i. */
  readonly vectors: Float64Array;
}

/** Beside a largest entry of 1, anything below this counts as zero. Its square is still a normal number. */
const NEGLIGIBLE = 1e-140;
/** Wilkinson's shift needs about two sweeps for each eigenvalue. */
const MOST_SWEEPS_EACH = 60;

/**
 * Householder reduction and implicit QR (Golub and Van Loan, section 8.3), arranged so that every inner loop runs
 * along a row. The heap holds the matrix's lower triangle, the eigenvectors, then one spare row.
 */
class EigenSolver {
  readonly diagonal: Float64Array;
  /** Entry i couples i and i + 1. */
  private readonly offDiagonal: Float64Array;
  private readonly kernels: Kernels;
  private readonly n: number;
  private readonly stride: number;
  private readonly vectors: number;

  constructor(a: Float64Array, n: number, scale: number) {
    this.n = n;
    this.stride = padded(n);
    this.vectors = n * this.stride;
    this.kernels = workspace((2 * n + 1) * this.stride);
    this.diagonal = new Float64Array(n);
    this.offDiagonal = new Float64Array(n);
    const { heap } = this.kernels;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) heap[i * this.stride + j] = a[i * n + j] / scale;
    }
  }

  /** From the last row up. Row k is left holding the v of its reflection I − v vᵀ. */
  tridiagonalise(): void {
    const { kernels, stride } = this;
    const { heap } = kernels;
    for (let k = this.n - 1; k >= 0; k--) {
      const v = k * stride;
      this.diagonal[k] = heap[v + k];
      const norm = Math.sqrt(kernels.dot(v, v, k));
      if (norm < NEGLIGIBLE) {
        heap.fill(0, v, v + k);
        continue;
      }
      const image = heap[v + k - 1] > 0 ? -norm : norm;
      this.offDiagonal[k - 1] = image;
      heap[v + k - 1] -= image;
      const scale = 1 / Math.sqrt(-image * heap[v + k - 1]);
      for (let j = 0; j < k; j++) heap[v + j] *= scale;
      this.reflectLeadingBlock(v, k);
    }
  }

  /** A ← A − v wᵀ − w vᵀ, where w = A v − (vᵀA v / 2) v. */
  private reflectLeadingBlock(v: number, size: number): void {
    const { kernels, stride } = this;
    const { heap } = kernels;
    const w = 2 * this.vectors;
    for (let i = 0; i < size; i++) {
      heap[w + i] = kernels.dot(i * stride, v, i + 1);
      kernels.axpy(w, i * stride, i, heap[v + i]);
    }
    kernels.axpy(w, v, size, -kernels.dot(v, w, size) / 2);
    for (let i = 0; i < size; i++) {
      kernels.axpy(i * stride, w, i + 1, -heap[v + i]);
      kernels.axpy(i * stride, v, i + 1, -heap[w + i]);
    }
  }

  /** Row i of the product of the reflections; the shorter ones leave it alone. */
  accumulateReflections(): void {
    const { kernels, n, stride, vectors } = this;
    kernels.heap.fill(0, vectors, 2 * vectors);
    for (let k = 0; k < n; k++) {
      kernels.heap[vectors + k * stride + k] = 1;
      for (let row = vectors; row < vectors + k * stride; row += stride) {
        kernels.axpy(row, k * stride, k, -kernels.dot(row, k * stride, k));
      }
    }
  }

  diagonalise(): void {
    let sweeps = 0;
    for (let last = this.n - 1; last > 0; ) {
      let first = last;
      while (first > 0 && this.isCoupled(first - 1)) first--;
      if (first > 0) this.offDiagonal[first - 1] = 0;
      if (first === last) last--;
      else this.sweep(first, last);
      if (sweeps++ > MOST_SWEEPS_EACH * this.n) throw new Error("The eigenvalue iteration did not converge.");
    }
  }

  private isCoupled(i: number): boolean {
    const size = Math.abs(this.diagonal[i]) + Math.abs(this.diagonal[i + 1]);
    return Math.abs(this.offDiagonal[i]) > (Number.EPSILON / 2) * size + NEGLIGIBLE;
  }

  /** One shifted QR step, which chases a bulge from `first` to `last`. */
  private sweep(first: number, last: number): void {
    const { diagonal: d, offDiagonal: e, kernels, stride, vectors } = this;
    const ratio = (d[last - 1] - d[last]) / (2 * e[last - 1]);
    const shift = d[last] - e[last - 1] / (ratio + (ratio < 0 ? -1 : 1) * Math.sqrt(ratio * ratio + 1));
    let lead = d[first] - shift;
    let bulge = e[first];
    for (let k = first; k < last; k++) {
      let radius = Math.sqrt(lead * lead + bulge * bulge);
      if (radius < NEGLIGIBLE) radius = Math.hypot(lead, bulge);
      const cosine = radius === 0 ? 1 : lead / radius;
      const sine = radius === 0 ? 0 : bulge / radius;
      if (k > first) e[k - 1] = radius;
      const mixed = sine * (d[k + 1] - d[k]) + 2 * cosine * e[k];
      d[k] += sine * mixed;
      d[k + 1] -= sine * mixed;
      lead = cosine * mixed - e[k];
      e[k] = lead;
      bulge = sine * e[k + 1];
      e[k + 1] *= cosine;
      kernels.rotate(vectors + k * stride, vectors + (k + 1) * stride, stride, cosine, -sine);
    }
  }

  vector(i: number): Float64Array {
    const row = this.vectors + i * this.stride;
    return this.kernels.heap.subarray(row, row + this.n);
  }
}

/** All eigenpairs of a symmetric n × n matrix, which is left untouched. Only its lower triangle is read. */
export function symmetricEigen(a: Float64Array, n: number): SymmetricEigen {
  let largest = 0;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) largest = Math.max(largest, Math.abs(a[i * n + j]));
  }
  if (!Number.isFinite(largest)) throw new RangeError("The matrix has an entry that is not finite.");
  const scale = largest > 0 ? 2 ** Math.floor(Math.log2(largest)) : 1;
  const solver = new EigenSolver(a, n, scale);
  solver.tridiagonalise();
  solver.accumulateReflections();
  solver.diagonalise();

  const { diagonal } = solver;
  const order = Array.from({ length: n }, (_, i) => i).sort((i, j) => diagonal[i] - diagonal[j]);
  const vectors = new Float64Array(n * n);
  for (let i = 0; i < n; i++) vectors.set(solver.vector(order[i]), i * n);
  return { values: Float64Array.from(order, (i) => diagonal[i] * scale), vectors };
}
