/** Triangular solves in place on row-major n × n matrices. Each runs along rows, whether transposed or not. */

/** Σ a[row + j] · x[j] over first..end. */
function rowDot(a: Float64Array, row: number, x: Float64Array, first: number, end: number): number {
  let sum = 0;
  // @lanes
  for (let j = first; j < end; j++) sum += a[row + j] * x[j];
  return sum;
}

export function solveUnitLower(a: Float64Array, n: number, x: Float64Array): void {
  for (let i = 1; i < n; i++) x[i] -= rowDot(a, i * n, x, 0, i);
}

export function solveUnitLowerTransposed(a: Float64Array, n: number, x: Float64Array): void {
  for (let i = n - 1; i > 0; i--) {
    const known = x[i];
    // @lanes
    for (let j = 0; j < i; j++) x[j] -= a[i * n + j] * known;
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
    // @lanes
    for (let j = i + 1; j < n; j++) x[j] -= a[row + j] * known;
  }
}
