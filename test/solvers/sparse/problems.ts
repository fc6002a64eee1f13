import type { BlockPattern } from "../../../solvers/sparse/index.ts";
import { seeded } from "../dense/random.ts";

export function patternOf(size: number, blocks: readonly (readonly number[])[]): BlockPattern {
  const start = new Int32Array(blocks.length + 1);
  for (const [b, block] of blocks.entries()) start[b + 1] = start[b] + block.length;
  return { size, start, index: Int32Array.from(blocks.flat()) };
}

/**
 * Triangles of the given order on a grid of nx × ny cells. Each cell is cut along a random diagonal, which gives the
 * uneven valences of an unstructured mesh. `bottom` lists the unknowns on the side y = 0.
 */
export function triangleGrid(nx: number, ny: number, order: number): { pattern: BlockPattern; bottom: Int32Array } {
  const random = seeded(nx);
  const width = nx * order + 1;
  const perBlock = ((order + 1) * (order + 2)) / 2;
  const start = new Int32Array(2 * nx * ny + 1).map((_, block) => block * perBlock);
  const index = new Int32Array(2 * nx * ny * perBlock);
  let next = 0;
  for (let cell = 0; cell < nx * ny; cell++) {
    const corner = order * (Math.floor(cell / nx) * width + (cell % nx));
    const mirrored = random() < 0.5;
    for (const far of [false, true]) {
      for (let j = 0; j <= order; j++) {
        for (let i = 0; i + j <= order; i++) {
          index[next++] = corner + (far ? order - j : j) * width + (far === mirrored ? i : order - i);
        }
      }
    }
  }
  return {
    pattern: { size: width * (ny * order + 1), start, index },
    bottom: new Int32Array(width).map((_, i) => i),
  };
}

/** Random blocks, each with a dominant diagonal. */
export function dominantValues({ start }: BlockPattern, symmetric: boolean, random: () => number): Float64Array {
  let length = 0;
  for (let b = 0; b + 1 < start.length; b++) length += (start[b + 1] - start[b]) ** 2;
  const values = new Float64Array(length);
  for (let b = 0, at = 0; b + 1 < start.length; b++) {
    const n = start[b + 1] - start[b];
    for (let i = 0; i < n; i++) {
      values[at + i * n + i] = n;
      for (let j = 0; j < i; j++) {
        values[at + i * n + j] = -random();
        values[at + j * n + i] = symmetric ? values[at + i * n + j] : -random();
      }
    }
    at += n * n;
  }
  return values;
}

/** Visits every value that is not dropped, with its row and column in the whole matrix. */
export function forEachEntry({ start, index }: BlockPattern, visit: (at: number, i: number, j: number) => void): void {
  for (let b = 0, at = 0; b + 1 < start.length; b++) {
    for (let i = start[b]; i < start[b + 1]; i++) {
      for (let j = start[b]; j < start[b + 1]; j++, at++) {
        if (index[i] >= 0 && index[j] >= 0) visit(at, index[i], index[j]);
      }
    }
  }
}

export function multiply(
  pattern: BlockPattern,
  values: Float64Array,
  x: Float64Array,
  transposed = false,
): Float64Array {
  const y = new Float64Array(pattern.size);
  forEachEntry(pattern, (at, i, j) => {
    y[transposed ? j : i] += values[at] * x[transposed ? i : j];
  });
  return y;
}
