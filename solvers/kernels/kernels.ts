import type { Arena, Int } from "../../base/wasm.ts";

/** Side of the square tile that the product keeps in registers. */
export const TILE = 4;

/** Rounds up to whole tiles. */
export function padded(n: number): number {
  return (n + TILE - 1) & -TILE;
}

/** The whole tiles in a length. */
export function tilesIn(n: Int): Int {
  return n >> 2;
}

/**
 * The inner loops of the dense and sparse algebra. Operands are offsets into `heap`, counted in doubles; matrices are
 * row-major with `stride` between rows. A *panel* holds a matrix of `depth` rows as tiles of four columns:
 * entry (p, j) lies at `⌊j / 4⌋ · tileStride + 4 p + j mod 4`, so that a product reads it in order.
 */
export interface Kernels {
  /** Where compiled functions find `heap` in place, and these kernels as foreign functions. */
  readonly arena: Arena;
  readonly heap: Float64Array;
  /** The same memory as `heap`. */
  readonly integers: Int32Array;

  /** Makes the panel (p, j) = source[p · depthStep + j · columnStep] of `tiles` tiles, with a tile stride of 4 · depth. */
  pack(panel: Int, source: Int, depthStep: Int, columnStep: Int, depth: Int, tiles: Int): void;
  /** C += sign · AᵀB for panels A and B of positive depth. If `upper` is 1, tiles below the diagonal are skipped. */
  multiplyPanels(
    c: Int,
    stride: Int,
    a: Int,
    b: Int,
    tileStride: Int,
    depth: Int,
    rowTiles: Int,
    columnTiles: Int,
    upper: Int,
    sign: number,
  ): void;

  /**
   * Eliminates the first `pivots` unknowns within one diagonal tile, given as its upper triangle and its transposed
   * lower triangle (the same offset if symmetric). Returns how many pivots were usable before the first that was not.
   */
  factorTile(upper: Int, lower: Int, stride: Int, pivots: Int): Int;
  /**
   * Carries the elimination that `factorTile` did at `strip` and `other` along the `tiles` tiles right of `strip`.
   * The four finished rows also go to the panel `plain` and, divided by their pivots, to the panel `scaled`.
   */
  sweepStrip(
    strip: Int,
    other: Int,
    stride: Int,
    pivots: Int,
    tiles: Int,
    plain: Int,
    scaled: Int,
    tileStride: Int,
  ): void;
  /** Zeroes the tiles on and above the diagonal of a square matrix whose side is whole tiles. */
  clearUpper(matrix: Int, side: Int): void;
  /** Copies columns i..columns of each row i < rows to consecutive places. May compact in place. */
  copyTrapezoid(target: Int, matrix: Int, stride: Int, rows: Int, columns: Int): void;
  /** Adds a triangle made by `copyTrapezoid` to the rows and columns listed at `integers[map]`. */
  extendAdd(matrix: Int, stride: Int, triangle: Int, map: Int, size: Int): void;

  /** Copies a block of rows × columns. May compact in place. */
  copyRows(target: Int, targetStride: Int, matrix: Int, stride: Int, rows: Int, columns: Int): void;
  swap(x: Int, y: Int, length: Int): void;
  /** y += alpha · x. */
  axpy(y: Int, x: Int, length: Int, alpha: number): void;
}
