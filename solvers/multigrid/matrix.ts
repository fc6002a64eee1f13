import { accumulate } from "../sparse/pattern.ts";

/** Compressed rows: row i holds `value[k]` in `column[k]` for k in start[i]..start[i+1]. */
export interface Rows {
  readonly start: Int32Array;
  readonly column: Int32Array;
  readonly value: Float64Array;
}

/** The diagonal, and the rows of the strictly lower triangle. Half the entries are half the memory traffic. */
export interface SymmetricMatrix extends Rows {
  readonly diagonal: Float64Array;
}

/** Sets y = A x and returns xᵀy: conjugate gradients needs both, so one pass serves. y must not alias x. */
export function multiplyAndDot(a: SymmetricMatrix, x: Float64Array, y: Float64Array): number {
  const { start, column, value, diagonal } = a;
  let product = 0;
  for (let i = 0, k = 0; i < diagonal.length; i++) {
    const own = x[i];
    let sum = 0;
    for (const end = start[i + 1]; k < end; k++) {
      const j = column[k];
      sum += value[k] * x[j];
      y[j] += value[k] * own;
    }
    y[i] = sum + diagonal[i] * own;
    product += own * (y[i] + sum);
  }
  return product;
}

/** Room for rows that is used again for each level, because the collector frees large arrays too late. */
export class RowBuffer {
  column = new Int32Array(0);
  value = new Float64Array(0);

  /** Makes room for `entries`, keeping the first `used`. */
  reserve(entries: number, used = 0): void {
    if (entries <= this.column.length) return;
    const { column, value } = this;
    this.column = new Int32Array(2 * entries);
    this.value = new Float64Array(2 * entries);
    this.column.set(column.subarray(0, used));
    this.value.set(value.subarray(0, used));
  }
}

/** The transpose, in `room`. With `both`, each row also keeps its own entries: a triangle becomes a whole matrix. */
export function transposeRows(rows: Rows, columns: number, room: RowBuffer, both = false): Rows {
  const count = rows.start.length - 1;
  const entries = rows.start[count];
  // Counted two places to the right, so that filling moves each start to its own place.
  const next = new Int32Array(columns + 2);
  for (let k = 0; k < entries; k++) next[rows.column[k] + 2]++;
  if (both) for (let i = 0; i < count; i++) next[i + 2] += rows.start[i + 1] - rows.start[i];
  accumulate(next);
  room.reserve(next[columns + 1]);
  const { column, value } = room;
  const { start: from, column: fromColumn, value: fromValue } = rows;
  for (let i = 0, k = 0; i < count; i++) {
    for (const end = from[i + 1]; k < end; k++) {
      const j = fromColumn[k];
      const at = next[j + 1]++;
      column[at] = i;
      value[at] = fromValue[k];
      if (!both) continue;
      const own = next[i + 1]++;
      column[own] = j;
      value[own] = fromValue[k];
    }
  }
  return { start: next.subarray(0, columns + 1), column, value };
}
