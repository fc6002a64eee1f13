/** Triangular solves in place on row-major n × n matrices. Each runs along rows, whether transposed or not. */

/** Σ a[row + j] · x[j] over first..end. Two sums hide the latency of addition. */
function rowDot(a: Float64Array, row: number, x: Float64Array, first: number, end: number): number {
  let even = 0;
  let odd = 0;
  let j = first;
  for (; j + 1 < end; j += 2) {
    even += a[row + j] * x[j];
    odd += a[row + j + 1] * x[j + 1];
  }
  if (j < end) even += a[row + j] * x[j];
  return even + odd;
}

export function solveUnitLower(a: Float64Array, n: number, x: Float64Array): void {
  for (let i = 1; i < n; i++) x[i] -= rowDot(a, i * n, x, 0, i);
}

export function solveUnitLowerTransposed(a: Float64Array, n: number, x: Float64Array): void {
  for (let i = n - 1; i > 0; i--) {
    const known = x[i];
    for (let j = 0, row = i * n; j < i; j++) x[j] -= a[row + j] * known;
  }
}

export function solveUpper(a: Float64Array, n: number, x: Float64Array): void {
  for (let i = n - 1; i >= 0; i--) x[i] = (x[i] - rowDot(a, i * n, x, i + 1, n)) / a[i * n + i];
}

export function solveUpperTransposed(a: Float64Array, n: number, x: Float64Array): void {
  for (let i = 0; i < n; i++) {
    const row = i * n;
    const known = x[i] / a[row + i];
    x[i] = known;
    for (let j = i + 1; j < n; j++) x[j] -= a[row + j] * known;
  }
}
