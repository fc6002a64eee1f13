/** Side of the square tile that the product keeps in registers. */
export const TILE = 4;

/** Rounds up to whole tiles. */
export function padded(n: number): number {
  return (n + TILE - 1) & -TILE;
}

/**
 * The inner loops of the dense and sparse algebra. Operands are offsets into `heap`, counted in doubles; matrices are
 * row-major with `stride` between rows. A *panel* holds a matrix of `depth` rows as tiles of four columns:
 * entry (p, j) lies at `⌊j / 4⌋ · tileStride + 4 p + j mod 4`, so that a product reads it in order.
 */
export interface Kernels {
  readonly heap: Float64Array;
  /** The same memory as `heap`. */
  readonly integers: Int32Array;

  /** Makes the panel (p, j) = source[p · depthStep + j · columnStep] of `tiles` tiles, with a tile stride of 4 · depth. */
  pack(panel: number, source: number, depthStep: number, columnStep: number, depth: number, tiles: number): void;
  /** C += sign · AᵀB for panels A and B of positive depth. If `upper` is 1, tiles below the diagonal are skipped. */
  multiplyPanels(
    c: number,
    stride: number,
    a: number,
    b: number,
    tileStride: number,
    depth: number,
    rowTiles: number,
    columnTiles: number,
    upper: number,
    sign: number,
  ): void;

  /**
   * Eliminates the first `pivots` unknowns within one diagonal tile, given as its upper triangle and its transposed
   * lower triangle (the same offset if symmetric). Returns how many pivots were usable before the first that was not.
   */
  factorTile(upper: number, lower: number, stride: number, pivots: number): number;
  /**
   * Carries the elimination that `factorTile` did at `strip` and `other` along the `tiles` tiles right of `strip`.
   * The four finished rows also go to the panel `plain` and, divided by their pivots, to the panel `scaled`.
   */
  sweepStrip(
    strip: number,
    other: number,
    stride: number,
    pivots: number,
    tiles: number,
    plain: number,
    scaled: number,
    tileStride: number,
  ): void;
  /** Zeroes the tiles on and above the diagonal of a square matrix whose side is whole tiles. */
  clearUpper(matrix: number, side: number): void;
  /** Copies columns i..columns of each row i < rows to consecutive places. May compact in place. */
  copyTrapezoid(target: number, matrix: number, stride: number, rows: number, columns: number): void;
  /** Adds a triangle made by `copyTrapezoid` to the rows and columns listed at `integers[map]`. */
  extendAdd(matrix: number, stride: number, triangle: number, map: number, size: number): void;

  /** Copies a block of rows × columns. May compact in place. */
  copyRows(target: number, targetStride: number, matrix: number, stride: number, rows: number, columns: number): void;
  swap(x: number, y: number, length: number): void;
  /** y += alpha · x. */
  axpy(y: number, x: number, length: number, alpha: number): void;
}
