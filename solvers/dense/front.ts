import { type Kernels, padded, TILE } from "../kernels/kernels.ts";
import { isUsablePivot } from "../singular.ts";

/** Pivots whose updates are applied together. Two tiles' worth of such panels stay well inside the first cache. */
const PANEL_DEPTH = 64;

/**
 * A dense frontal matrix in the kernels' heap, held as *planes*, each an upper triangle. Side 0 is the upper triangle
 * and side 1, absent if symmetric, the transposed lower one; part 0 is real and part 1 imaginary. Plane
 * `side · parts + part` holds each, so that assembly and the heavy products are the same for all four kinds of matrix.
 *
 * Elimination leaves A = Lᵀ D⁻¹ U in the pivot rows, where U is side 0, L is the last side and D is their diagonal.
 */
export class Front {
  /** Distance between rows. */
  stride = 0;
  private readonly kernels: Kernels;
  private readonly sides: number;
  private readonly parts: number;
  private readonly base: number;
  private tileStride = 0;
  private panelSize = 0;

  /** Doubles that one plane takes, with its panels. */
  static room(side: number): number {
    return padded(side) * (padded(side) + 2 * PANEL_DEPTH);
  }

  constructor(kernels: Kernels, base: number, sides: number, parts: number) {
    this.kernels = kernels;
    this.base = base;
    this.sides = sides;
    this.parts = parts;
  }

  plane(plane: number): number {
    return this.base + plane * this.stride * this.stride;
  }

  /** The panel of a plane's latest pivot rows. The same rows divided by their pivots follow `panelSize` later. */
  private panel(plane: number): number {
    return this.plane(this.sides * this.parts) + 2 * plane * this.panelSize;
  }

  clear(side: number): void {
    this.stride = padded(side);
    for (let plane = 0; plane < this.sides * this.parts; plane++)
      this.kernels.clearUpper(this.plane(plane), this.stride);
  }

  /** Eliminates the leading unknowns. Returns the row of the first unusable pivot, or -1 if there is none. */
  eliminate(pivots: number): number {
    const depth = Math.min(PANEL_DEPTH, padded(pivots));
    this.tileStride = TILE * depth;
    this.panelSize = this.stride * depth;
    for (let first = 0; first < pivots; first += depth) {
      const end = Math.min(pivots, first + depth);
      // Left-looking within the panel, so that all but a sliver of the work is in the product kernel.
      for (let row = first; row < end; row += TILE) {
        if (row > first) this.update(row, TILE, row - first);
        const count = Math.min(TILE, end - row);
        const done =
          this.parts === 1 ? this.realStrip(row, count, row - first) : this.complexStrip(row, count, row - first);
        if (done < count) return row + done;
      }
      const rest = padded(end);
      if (rest < this.stride) this.update(rest, this.stride - rest, end - first);
    }
    return -1;
  }

  /** Applies the first `depth` pivots of the panels to `rows` rows from `row` on. */
  private update(row: number, rows: number, depth: number): void {
    const { kernels, sides, parts, stride, tileStride } = this;
    const skipped = (row / TILE) * tileStride;
    const tiles = (stride - row) / TILE;
    for (let side = 0; side < sides; side++) {
      for (let left = 0; left < parts; left++) {
        for (let right = 0; right < parts; right++) {
          const c = this.plane(side * parts + (left ^ right)) + row * stride + row;
          const a = this.panel((sides - 1 - side) * parts + left) + this.panelSize + skipped;
          const b = this.panel(side * parts + right) + skipped;
          kernels.multiplyPanels(c, stride, a, b, tileStride, depth, rows / TILE, tiles, 1, left & right ? 1 : -1);
        }
      }
    }
  }

  /** Eliminates `count` pivots within the four rows from `row`, and enters them in the panels at `depth`. */
  private realStrip(row: number, count: number, depth: number): number {
    const { kernels, sides, stride, tileStride, panelSize } = this;
    const upper = this.plane(0) + row * stride + row;
    const lower = this.plane(sides - 1) + row * stride + row;
    const done = kernels.factorTile(upper, lower, stride, count);
    // Each side has rounded the pivots in its own way. Under strong convection that difference would grow without bound.
    for (let p = 0; sides > 1 && p < count; p++)
      kernels.heap[lower + p * (stride + 1)] = kernels.heap[upper + p * (stride + 1)];
    const tiles = (stride - row) / TILE - 1;
    const offset = (row / TILE + 1) * tileStride + TILE * depth;
    for (let side = 0; side < sides; side++) {
      const panel = this.panel(side) + offset;
      const strip = side === 0 ? upper : lower;
      kernels.sweepStrip(strip, side === 0 ? lower : upper, stride, count, tiles, panel, panel + panelSize, tileStride);
    }
    return done;
  }

  private complexStrip(row: number, count: number, depth: number): number {
    const { kernels, sides, stride, tileStride, panelSize } = this;
    const { heap } = kernels;
    const imaginary = stride * stride;
    for (let p = row; p < row + count; p++) {
      const diagonal = this.plane(0) + p * stride + p;
      const scale = Math.abs(heap[diagonal]) + Math.abs(heap[diagonal + imaginary]);
      if (!isUsablePivot(scale)) return p - row;
      const re = heap[diagonal] / scale;
      const im = heap[diagonal + imaginary] / scale;
      const inverseRe = re / (re * re + im * im) / scale;
      const inverseIm = -im / (re * re + im * im) / scale;
      for (let side = 0; side < sides; side++) {
        const own = this.plane(2 * side) + p * stride;
        heap[own + p] = heap[diagonal];
        heap[own + imaginary + p] = heap[diagonal + imaginary];
        const other = this.plane(2 * (sides - 1 - side)) + p * stride;
        for (let i = p + 1; i < row + TILE; i++) {
          const factorRe = heap[other + i] * inverseRe - heap[other + imaginary + i] * inverseIm;
          const factorIm = heap[other + i] * inverseIm + heap[other + imaginary + i] * inverseRe;
          const target = own + (i - p) * stride + i;
          kernels.axpy(target, own + i, stride - i, -factorRe);
          kernels.axpy(target, own + imaginary + i, stride - i, factorIm);
          kernels.axpy(target + imaginary, own + i, stride - i, -factorIm);
          kernels.axpy(target + imaginary, own + imaginary + i, stride - i, -factorRe);
        }
        const panel = this.panel(2 * side) + TILE * (depth + p - row);
        for (let j = row + TILE; j < stride; j++) {
          const to = panel + Math.floor(j / TILE) * tileStride + (j % TILE);
          const valueRe = heap[own + j];
          const valueIm = heap[own + imaginary + j];
          heap[to] = valueRe;
          heap[to + panelSize] = valueRe * inverseRe - valueIm * inverseIm;
          heap[to + 2 * panelSize] = valueIm;
          heap[to + 3 * panelSize] = valueRe * inverseIm + valueIm * inverseRe;
        }
      }
    }
    return count;
  }
}
