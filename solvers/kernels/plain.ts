import { type Arena, standingArena } from "../../base/wasm.ts";
import { isUsablePivot } from "../systems/singular.ts";
import { type Kernels, TILE } from "./kernels.ts";

/** The kernels in plain JavaScript: the fallback without WebAssembly SIMD, and the reference for it. */
export class PlainKernels implements Kernels {
  readonly arena: Arena = standingArena();
  readonly heap: Float64Array;
  readonly integers: Int32Array;

  constructor(doubles: number) {
    this.heap = new Float64Array(doubles);
    this.integers = new Int32Array(this.heap.buffer);
  }

  pack(panel: number, source: number, depthStep: number, columnStep: number, depth: number, tiles: number): void {
    const { heap } = this;
    let to = panel;
    for (let tile = 0; tile < tiles; tile++) {
      for (let p = 0; p < depth; p++) {
        for (let j = 0; j < TILE; j++) heap[to++] = heap[source + p * depthStep + (TILE * tile + j) * columnStep];
      }
    }
  }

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
  ): void {
    const { heap } = this;
    for (let i = 0; i < TILE * rowTiles; i++) {
      const rowTile = Math.floor(i / TILE);
      const left = a + rowTile * tileStride + (i % TILE);
      for (let tile = upper * rowTile; tile < columnTiles; tile++) {
        const right = b + tile * tileStride;
        let sum0 = 0;
        let sum1 = 0;
        let sum2 = 0;
        let sum3 = 0;
        for (let p = 0; p < TILE * depth; p += TILE) {
          const factor = heap[left + p];
          sum0 += factor * heap[right + p];
          sum1 += factor * heap[right + p + 1];
          sum2 += factor * heap[right + p + 2];
          sum3 += factor * heap[right + p + 3];
        }
        const to = c + i * stride + TILE * tile;
        heap[to] += sign * sum0;
        heap[to + 1] += sign * sum1;
        heap[to + 2] += sign * sum2;
        heap[to + 3] += sign * sum3;
      }
    }
  }

  factorTile(upper: number, lower: number, stride: number, pivots: number): number {
    const { heap } = this;
    for (let p = 0; p < pivots; p++) {
      const row = p * stride;
      const pivot = heap[upper + row + p];
      if (!isUsablePivot(pivot)) return p;
      const inverse = 1 / pivot;
      for (let i = p + 1; i < TILE; i++) {
        for (let j = i; j < TILE; j++) {
          heap[upper + i * stride + j] -= heap[lower + row + i] * inverse * heap[upper + row + j];
          if (lower !== upper) heap[lower + i * stride + j] -= heap[upper + row + i] * inverse * heap[lower + row + j];
        }
      }
    }
    return pivots;
  }

  sweepStrip(
    strip: number,
    other: number,
    stride: number,
    pivots: number,
    tiles: number,
    plain: number,
    scaled: number,
    tileStride: number,
  ): void {
    const { heap } = this;
    for (let p = 0; p < TILE; p++) {
      const row = strip + p * stride + TILE;
      const inverse = p < pivots ? 1 / heap[other + p * stride + p] : 0;
      for (let i = p + 1; i < TILE; i++) {
        this.axpy(strip + i * stride + TILE, row, TILE * tiles, -heap[other + p * stride + i] * inverse);
      }
      for (let tile = 0; tile < tiles; tile++) {
        for (let j = 0; j < TILE; j++) {
          const value = heap[row + TILE * tile + j];
          heap[plain + tile * tileStride + TILE * p + j] = value;
          heap[scaled + tile * tileStride + TILE * p + j] = value * inverse;
        }
      }
    }
  }

  clearUpper(matrix: number, side: number): void {
    for (let i = 0; i < side; i++) this.heap.fill(0, matrix + i * side + (i & -TILE), matrix + (i + 1) * side);
  }

  copyTrapezoid(target: number, matrix: number, stride: number, rows: number, columns: number): void {
    const { heap } = this;
    let to = target;
    for (let i = 0; i < rows; i++) {
      for (let j = i; j < columns; j++) heap[to++] = heap[matrix + i * stride + j];
    }
  }

  extendAdd(matrix: number, stride: number, triangle: number, map: number, size: number): void {
    const { heap, integers } = this;
    let from = triangle;
    for (let i = 0; i < size; i++) {
      const row = matrix + integers[map + i] * stride;
      for (let j = i; j < size; j++) heap[row + integers[map + j]] += heap[from++];
    }
  }

  copyRows(target: number, targetStride: number, matrix: number, stride: number, rows: number, columns: number): void {
    for (let i = 0; i < rows; i++) {
      this.heap.copyWithin(target + i * targetStride, matrix + i * stride, matrix + i * stride + columns);
    }
  }

  swap(x: number, y: number, length: number): void {
    const { heap } = this;
    for (let i = 0; i < length; i++) {
      const held = heap[x + i];
      heap[x + i] = heap[y + i];
      heap[y + i] = held;
    }
  }

  axpy(y: number, x: number, length: number, alpha: number): void {
    const { heap } = this;
    for (let i = 0; i < length; i++) heap[y + i] += alpha * heap[x + i];
  }
}
