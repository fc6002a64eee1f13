import type { Int } from "../../base/wasm.ts";
import { type Kernels, padded, TILE, tilesIn } from "../kernels/kernels.ts";
import { isUsablePivot } from "../systems/singular.ts";

/** Pivots whose updates are applied together. Two tiles' worth of such panels stay well inside the first cache. */
const PANEL_DEPTH = 64;

/** The pivots that the panels hold, when so many are eliminated. */
function panelDepth(pivots: Int): Int {
  return Math.min(PANEL_DEPTH, padded(pivots));
}

/**
 * A dense frontal matrix in the kernels' heap, held as *planes*, each an upper triangle. Side 0 is the upper triangle
 * and side 1, absent if symmetric, the transposed lower one; part 0 is real and part 1 imaginary. Plane
 * `side · parts + part` holds each, so that assembly and the heavy products are the same for all four kinds of matrix.
 *
 * Elimination leaves A = Lᵀ D⁻¹ U in the pivot rows, where U is side 0, L is the last side and D is their diagonal.
 * `stride`, the distance between rows, is the side rounded up to whole tiles.
 */
export class Front {
  /** Doubles that one plane takes, with its panels. */
  static room(side: number): number {
    return padded(side) * (padded(side) + 2 * PANEL_DEPTH);
  }

  constructor(
    private readonly kernels: Kernels,
    private readonly base: Int,
    private readonly sides: Int,
    private readonly parts: Int,
  ) {}

  plane(plane: Int, stride: Int): Int {
    return this.base + plane * stride * stride;
  }

  /** The panel of a plane's latest pivot rows. The same rows divided by their pivots follow as a second panel. */
  private panel(plane: Int, stride: Int, depth: Int): Int {
    return this.plane(this.sides * this.parts, stride) + 2 * plane * stride * depth;
  }

  clear(stride: Int): void {
    for (let plane = 0; plane < this.sides * this.parts; plane++)
      this.kernels.clearUpper(this.plane(plane, stride), stride);
  }

  /** Eliminates the leading unknowns. Returns the row of the first unusable pivot, or -1 if there is none. */
  eliminate(stride: Int, pivots: Int): Int {
    const depth = panelDepth(pivots);
    for (let first = 0; first < pivots; first += depth) {
      const end = Math.min(pivots, first + depth);
      // Left-looking within the panel, so that all but a sliver of the work is in the product kernel.
      for (let row = first; row < end; row += TILE) {
        if (row > first) this.update(stride, depth, row, TILE, row - first);
        const count = Math.min(TILE, end - row);
        const done =
          this.parts === 1
            ? this.realStrip(stride, depth, row, count, row - first)
            : this.complexStrip(stride, depth, row, count, row - first);
        if (done < count) return row + done;
      }
      const rest = padded(end);
      if (rest < stride) this.update(stride, depth, rest, stride - rest, end - first);
    }
    return -1;
  }

  /** Applies the first `pivots` of the panels to `rows` rows from `row` on. */
  private update(stride: Int, depth: Int, row: Int, rows: Int, pivots: Int): void {
    const { kernels, sides, parts } = this;
    const tiles = tilesIn(stride - row);
    for (let side = 0; side < sides; side++) {
      for (let left = 0; left < parts; left++) {
        for (let right = 0; right < parts; right++) {
          const c = this.plane(side * parts + (left ^ right), stride) + row * stride + row;
          const a = this.panel((sides - 1 - side) * parts + left, stride, depth) + (stride + row) * depth;
          const b = this.panel(side * parts + right, stride, depth) + row * depth;
          kernels.multiplyPanels(c, stride, a, b, TILE * depth, pivots, tilesIn(rows), tiles, 1, left & right ? 1 : -1);
        }
      }
    }
  }

  /** Eliminates `count` pivots within the four rows from `row`, and enters them in the panels after `filled` others. */
  private realStrip(stride: Int, depth: Int, row: Int, count: Int, filled: Int): Int {
    const { kernels, sides } = this;
    const upper = this.plane(0, stride) + row * stride + row;
    const lower = this.plane(sides - 1, stride) + row * stride + row;
    const done = kernels.factorTile(upper, lower, stride, count);
    // L and U must share their pivots exactly. Under strong convection, a difference of rounding would grow.
    for (let p = 0; sides > 1 && p < count; p++)
      kernels.heap[lower + p * (stride + 1)] = kernels.heap[upper + p * (stride + 1)];
    const tiles = tilesIn(stride - row) - 1;
    for (let side = 0; side < sides; side++) {
      const panel = this.panel(side, stride, depth) + (row + TILE) * depth + TILE * filled;
      const strip = side === 0 ? upper : lower;
      const other = side === 0 ? lower : upper;
      kernels.sweepStrip(strip, other, stride, count, tiles, panel, panel + stride * depth, TILE * depth);
    }
    return done;
  }

  private complexStrip(stride: Int, depth: Int, row: Int, count: Int, filled: Int): Int {
    const { kernels, sides } = this;
    const { heap } = kernels;
    const panelSize = stride * depth;
    const imaginary = stride * stride;
    for (let p = row; p < row + count; p++) {
      const diagonal = this.plane(0, stride) + p * stride + p;
      const scale = Math.abs(heap[diagonal]) + Math.abs(heap[diagonal + imaginary]);
      if (!isUsablePivot(scale)) return p - row;
      const re = heap[diagonal] / scale;
      const im = heap[diagonal + imaginary] / scale;
      const inverseRe = re / (re * re + im * im) / scale;
      const inverseIm = -im / (re * re + im * im) / scale;
      for (let side = 0; side < sides; side++) {
        const own = this.plane(2 * side, stride) + p * stride;
        heap[own + p] = heap[diagonal];
        heap[own + imaginary + p] = heap[diagonal + imaginary];
        const other = this.plane(2 * (sides - 1 - side), stride) + p * stride;
        for (let i = p + 1; i < row + TILE; i++) {
          const factorRe = heap[other + i] * inverseRe - heap[other + imaginary + i] * inverseIm;
          const factorIm = heap[other + i] * inverseIm + heap[other + imaginary + i] * inverseRe;
          const target = own + (i - p) * stride + i;
          kernels.axpy(target, own + i, stride - i, -factorRe);
          kernels.axpy(target, own + imaginary + i, stride - i, factorIm);
          kernels.axpy(target + imaginary, own + i, stride - i, -factorIm);
          kernels.axpy(target + imaginary, own + imaginary + i, stride - i, -factorRe);
        }
        const panel = this.panel(2 * side, stride, depth) + TILE * (filled + p - row);
        for (let j = row + TILE; j < stride; j++) {
          const to = panel + (j & -TILE) * depth + (j & (TILE - 1));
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
