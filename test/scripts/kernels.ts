/** Kernels that between them use all that the compiler takes. */
import type { Arena, Int } from "../../base/wasm.ts";
import { functionCount } from "../../fem/element/basis.ts";

const SIGNS = [1, -1, 0.5];
const STEP = 2 * 3 - 4;

function clamp(x: number, low: number, high = 1): number {
  if (x < low) return low;
  return Math.min(x, high);
}

/** @wasm */
export function scalars(x: number, n: Int, flag: boolean): number {
  let sum = 0;
  let k = n;
  while (k-- > 0) {
    if (k % 3 === 1 && !flag) continue;
    if (k > 40 || x > 90) break;
    sum += SIGNS[k % 3] * clamp(x / (k + 1), -2) + ((k / 2) | 0) + (k >> 1) - (~k & 5) + Math.max(k, 3);
  }
  sum -= x
    ? Math.exp(-Math.abs(x)) + Math.sqrt(x ** 2) + Math.abs(x) ** 0.3 + Math.floor(x)
    : functionCount(n % 9) + n * n;
  return sum;
}

/** @wasm */
export function arrays(a: Float64Array, index: Int32Array, marks: Uint8Array, extra: Float32Array | null): boolean {
  const copy = new Float64Array(a.length + 1);
  copy.set(a, 1);
  for (let i = 0, j = 0; i < index.length; i++, j += STEP) {
    marks[j % marks.length] += index[i];
    a[index[i]++] = copy[i + 1] * (extra ? extra[0]++ : 2);
  }
  (a[0] > 0 ? a : copy).subarray(1).fill(7, 0, 1);
  return marks[0] > 3;
}

export class Matrix {
  constructor(
    readonly entries: Float64Array,
    readonly shape: { readonly rows: Int; readonly columns: Int },
  ) {}

  /** @wasm */
  project({ x, y }: { x: Float64Array; y: Float64Array }): void {
    const { rows, columns } = this.shape;
    for (let i = 0; i < rows; i++) {
      const along = this.dot(i, x);
      // @lanes
      for (let j = i; j < columns; j++) {
        const entry = this.entries[i * columns + j];
        y[j - i] -= (along * -entry) / (1 + Math.abs(x[j]));
      }
    }
  }

  private dot(row: number, x: Float64Array): number {
    let sum = 0;
    // @lanes
    for (let j = 0; j < x.length; j++) sum += this.entries[j + row * this.shape.columns] * x[j];
    return sum;
  }
}

/** @wasm */
export function greedy(out: Float64Array, room: Int): void {
  out[0]++;
  if (room < 0) throw new RangeError("No room.");
  const scratch = new Float64Array(room);
  out[1] = scratch.length;
}

/** @wasm */
export function remainder(a: Int, b: Int): Int {
  return a % b;
}

/** @wasm */
export function entry(list: Float64Array, k: Int): number {
  return list[k];
}

/** @wasm in _arena */
export function square(_arena: Arena, from: Int32Array, to: Float64Array): Int {
  for (let i = 0; i < to.length; i++) to[i] = from[i] * from[i];
  return to.length;
}
