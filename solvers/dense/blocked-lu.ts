import { type Kernels, padded, TILE } from "../kernels/kernels.ts";
import { workspace } from "../kernels/workspace.ts";
import { isUsablePivot, SingularMatrixError } from "../systems/singular.ts";

/** Depth of one product; deeper panels would leave the cache. */
const PANEL_DEPTH = 128;

/** P · diag(rowScale) · A · diag(columnScale) = L U, where L has a unit diagonal. */
export interface LuFactors {
  /** L and U in one n × n matrix: the real part and, if there is one, the imaginary part. */
  readonly parts: readonly Float64Array[];
  /** Step i exchanged rows i and swaps[i]. */
  readonly swaps: Int32Array;
  readonly rowScale: Float64Array;
  readonly columnScale: Float64Array;
}

/** A power of two near 1 / largest, so that scaling rounds nothing. The difference is Rump's unit in the first place. */
export function reciprocalPowerOfTwo(largest: number): number {
  if (!isUsablePivot(largest)) return 1;
  const raised = (2 ** 52 + 1) * Math.min(2 ** 960, Math.max(2 ** -1020, largest));
  return 1 / (raised - (1 - 2 ** -53) * raised);
}

/** Toledo's recursive LU with partial pivoting. The heap holds the real part, any imaginary part, then two panels. */
class RecursiveLu {
  readonly swaps: Int32Array;
  readonly rowScale: Float64Array;
  readonly columnScale: Float64Array;
  private readonly kernels: Kernels;
  private readonly stride: number;
  private readonly partSize: number;

  constructor(
    private readonly n: number,
    private readonly parts: number,
  ) {
    // An odd number of tiles keeps the entries of a column from competing for the same cache sets.
    this.stride = padded(n) | TILE;
    this.partSize = padded(n) * this.stride;
    this.kernels = workspace(parts * this.partSize + 2 * PANEL_DEPTH * this.stride);
    this.swaps = new Int32Array(n);
    this.rowScale = new Float64Array(n);
    this.columnScale = new Float64Array(n);
  }

  /** Copies the matrix in, scaled so that the largest entry of each row, and then of each column, is near 1. */
  load(matrix: readonly Float64Array[]): void {
    const { n, stride, partSize, rowScale, columnScale } = this;
    const { heap } = this.kernels;
    heap.fill(0, 0, this.parts * partSize);
    for (let i = 0; i < n; i++) {
      let largest = 0;
      for (const a of matrix) {
        for (let k = i * n, end = k + n; k < end; k++) if (Math.abs(a[k]) > largest) largest = Math.abs(a[k]);
      }
      const scale = reciprocalPowerOfTwo(largest);
      rowScale[i] = scale;
      for (const a of matrix) {
        for (let j = 0; j < n; j++) {
          const size = Math.abs(a[i * n + j]) * scale;
          if (size > columnScale[j]) columnScale[j] = size;
        }
      }
    }
    for (let j = 0; j < n; j++) columnScale[j] = reciprocalPowerOfTwo(columnScale[j]);
    for (let part = 0; part < this.parts; part++) {
      const a = matrix[part];
      for (let i = 0; i < n; i++) {
        const row = part * partSize + i * stride;
        const scale = rowScale[i];
        for (let j = 0; j < n; j++) heap[row + j] = a[i * n + j] * scale * columnScale[j];
      }
    }
  }

  unload(part: number): Float64Array {
    const { kernels, n } = this;
    const at = part * this.partSize;
    kernels.copyRows(at, n, at, this.stride, n, n);
    return kernels.heap.slice(at, at + n * n);
  }

  /** Factorises the columns first..end, from row `first` down. All ranges here are whole tiles. */
  factor(first: number, end: number): void {
    if (end - first <= TILE) {
      for (let p = first; p < Math.min(end, this.n); p++) {
        this.exchange(p);
        if (this.parts === 1) this.eliminateReal(p, end);
        else this.eliminateComplex(p, end);
      }
      return;
    }
    const middle = first + padded((end - first) / 2);
    this.factor(first, middle);
    this.solveLower(first, middle, middle, end);
    this.subtractProduct(middle, padded(this.n), first, middle, middle, end);
    this.factor(middle, end);
  }

  /** Brings the largest entry of column p onto the diagonal. */
  private exchange(p: number): void {
    const { kernels, n, parts, stride, partSize } = this;
    const { heap } = kernels;
    let best = p;
    let largest = 0;
    for (let i = p, at = p * stride + p; i < n; i++, at += stride) {
      const size = parts === 1 ? Math.abs(heap[at]) : Math.abs(heap[at]) + Math.abs(heap[at + partSize]);
      if (size <= largest) continue;
      if (!Number.isFinite(size)) throw new SingularMatrixError(p);
      largest = size;
      best = i;
    }
    if (largest === 0) throw new SingularMatrixError(p);
    this.swaps[p] = best;
    if (best === p) return;
    for (let part = 0; part < parts; part++)
      kernels.swap(part * partSize + p * stride, part * partSize + best * stride, n);
  }

  private eliminateReal(p: number, end: number): void {
    const { n, stride } = this;
    const { heap } = this.kernels;
    const pivotRow = p * stride;
    const pivot = heap[pivotRow + p];
    for (let row = pivotRow + stride; row < n * stride; row += stride) {
      const factor = heap[row + p] / pivot;
      heap[row + p] = factor;
      for (let j = p + 1; j < end; j++) heap[row + j] -= factor * heap[pivotRow + j];
    }
  }

  private eliminateComplex(p: number, end: number): void {
    const { n, stride, partSize: im } = this;
    const { heap } = this.kernels;
    const pivotRow = p * stride;
    const modulus = Math.hypot(heap[pivotRow + p], heap[pivotRow + im + p]);
    const cosine = heap[pivotRow + p] / modulus;
    const sine = heap[pivotRow + im + p] / modulus;
    for (let row = pivotRow + stride; row < n * stride; row += stride) {
      const factorRe = (heap[row + p] * cosine + heap[row + im + p] * sine) / modulus;
      const factorIm = (heap[row + im + p] * cosine - heap[row + p] * sine) / modulus;
      heap[row + p] = factorRe;
      heap[row + im + p] = factorIm;
      for (let j = p + 1; j < end; j++) {
        heap[row + j] -= factorRe * heap[pivotRow + j] - factorIm * heap[pivotRow + im + j];
        heap[row + im + j] -= factorRe * heap[pivotRow + im + j] + factorIm * heap[pivotRow + j];
      }
    }
  }

  /** Applies the inverse of L's diagonal block first..end to those rows, in columns left..right. */
  private solveLower(first: number, end: number, left: number, right: number): void {
    if (end - first > TILE) {
      const middle = first + padded((end - first) / 2);
      this.solveLower(first, middle, left, right);
      this.subtractProduct(middle, end, first, middle, left, right);
      this.solveLower(middle, end, left, right);
      return;
    }
    const { kernels, parts, stride, partSize } = this;
    for (let i = first + 1; i < end; i++) {
      for (let p = first; p < i; p++) {
        for (let l = 0; l < parts; l++) {
          const factor = kernels.heap[l * partSize + i * stride + p];
          for (let u = 0; u < parts; u++) {
            const target = (l ^ u) * partSize + i * stride + left;
            kernels.axpy(target, u * partSize + p * stride + left, right - left, l & u ? factor : -factor);
          }
        }
      }
    }
  }

  /** A[top..bottom, left..right] −= L[top..bottom, first..end] · U[first..end, left..right], part by part. */
  private subtractProduct(top: number, bottom: number, first: number, end: number, left: number, right: number): void {
    const { kernels, parts, stride, partSize } = this;
    const a = parts * partSize;
    const b = a + PANEL_DEPTH * stride;
    const rowTiles = (bottom - top) / TILE;
    const columnTiles = (right - left) / TILE;
    for (let p = first; p < end; p += PANEL_DEPTH) {
      const depth = Math.min(PANEL_DEPTH, end - p);
      for (let l = 0; l < parts; l++) {
        kernels.pack(a, l * partSize + top * stride + p, 1, stride, depth, rowTiles);
        for (let u = 0; u < parts; u++) {
          kernels.pack(b, u * partSize + p * stride + left, stride, 1, depth, columnTiles);
          const c = (l ^ u) * partSize + top * stride + left;
          kernels.multiplyPanels(c, stride, a, b, TILE * depth, depth, rowTiles, columnTiles, 0, l & u ? 1 : -1);
        }
      }
    }
  }
}

/** Equilibrates and factorises a matrix given as its real part and, if complex, its imaginary part. */
export function blockedLu(matrix: readonly Float64Array[], n: number): LuFactors {
  const lu = new RecursiveLu(n, matrix.length);
  lu.load(matrix);
  lu.factor(0, padded(n));
  const { swaps, rowScale, columnScale } = lu;
  return { parts: matrix.map((_, part) => lu.unload(part)), swaps, rowScale, columnScale };
}
