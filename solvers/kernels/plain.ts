import { standingArena } from "../../base/wasm.ts";
import { isUsablePivot } from "../systems/singular.ts";
import { type Kernels, TILE } from "./kernels.ts";

/** The kernels in plain JavaScript: the fallback without WebAssembly SIMD, and the reference for it. */
export function plainKernels(doubles: number): Kernels {
  const heap = new Float64Array(doubles);
  const integers = new Int32Array(heap.buffer);
  return {
    arena: standingArena(),
    heap,
    integers,

    pack(panel, source, depthStep, columnStep, depth, tiles) {
      let to = panel;
      for (let tile = 0; tile < tiles; tile++) {
        for (let p = 0; p < depth; p++) {
          for (let j = 0; j < TILE; j++) heap[to++] = heap[source + p * depthStep + (TILE * tile + j) * columnStep];
        }
      }
    },

    multiplyPanels(c, stride, a, b, tileStride, depth, rowTiles, columnTiles, upper, sign) {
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
    },

    factorTile(upper, lower, stride, pivots) {
      for (let p = 0; p < pivots; p++) {
        const row = p * stride;
        const pivot = heap[upper + row + p];
        if (!isUsablePivot(pivot)) return p;
        const inverse = 1 / pivot;
        for (let i = p + 1; i < TILE; i++) {
          for (let j = i; j < TILE; j++) {
            heap[upper + i * stride + j] -= heap[lower + row + i] * inverse * heap[upper + row + j];
            if (lower !== upper)
              heap[lower + i * stride + j] -= heap[upper + row + i] * inverse * heap[lower + row + j];
          }
        }
      }
      return pivots;
    },

    sweepStrip(strip, other, stride, pivots, tiles, plain, scaled, tileStride) {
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
    },

    clearUpper(matrix, side) {
      for (let i = 0; i < side; i++) heap.fill(0, matrix + i * side + (i & -TILE), matrix + (i + 1) * side);
    },

    copyTrapezoid(target, matrix, stride, rows, columns) {
      let to = target;
      for (let i = 0; i < rows; i++) {
        for (let j = i; j < columns; j++) heap[to++] = heap[matrix + i * stride + j];
      }
    },

    extendAdd(matrix, stride, triangle, map, size) {
      let from = triangle;
      for (let i = 0; i < size; i++) {
        const row = matrix + integers[map + i] * stride;
        for (let j = i; j < size; j++) heap[row + integers[map + j]] += heap[from++];
      }
    },

    copyRows(target, targetStride, matrix, stride, rows, columns) {
      for (let i = 0; i < rows; i++) {
        heap.copyWithin(target + i * targetStride, matrix + i * stride, matrix + i * stride + columns);
      }
    },

    swap(x, y, length) {
      for (let i = 0; i < length; i++) {
        const held = heap[x + i];
        heap[x + i] = heap[y + i];
        heap[y + i] = held;
      }
    },

    axpy(y, x, length, alpha) {
      for (let i = 0; i < length; i++) heap[y + i] += alpha * heap[x + i];
    },
  };
}
