// Work on vectors that lie one after another, as the rows of a matrix.

/** Adds the sum of the rows, each times its factor, to out. @wasm */
export function addRows(rows: Float64Array, factors: Float64Array, out: Float64Array): void {
  const n = out.length;
  let k = 0;
  for (; k + 3 < factors.length; k += 4) {
    const a = factors[k];
    const b = factors[k + 1];
    const c = factors[k + 2];
    const d = factors[k + 3];
    const first = k * n;
    const second = first + n;
    const third = second + n;
    const fourth = third + n;
    // @lanes
    for (let i = 0; i < n; i++)
      out[i] += a * rows[first + i] + b * rows[second + i] + (c * rows[third + i] + d * rows[fourth + i]);
  }
  for (; k < factors.length; k++) {
    const a = factors[k];
    const first = k * n;
    // @lanes
    for (let i = 0; i < n; i++) out[i] += a * rows[first + i];
  }
}

/** Sets out to a plus a multiple of b. @wasm */
export function writeSum(out: Float64Array, a: Float64Array, factor: number, b: Float64Array): void {
  // @lanes
  for (let i = 0; i < out.length; i++) out[i] = a[i] + factor * b[i];
}

/** Adds the product of each row with x to its place in out. @wasm */
export function addRowProducts(rows: Float64Array, x: Float64Array, out: Float64Array): void {
  const n = x.length;
  let i = 0;
  // One sum alone would wait on each addition.
  for (; i + 3 < out.length; i += 4) {
    const row = i * n;
    const second = row + n;
    const third = second + n;
    const fourth = third + n;
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    // @lanes
    for (let j = 0; j < n; j++) {
      const value = x[j];
      a += rows[row + j] * value;
      b += rows[second + j] * value;
      c += rows[third + j] * value;
      d += rows[fourth + j] * value;
    }
    out[i] += a;
    out[i + 1] += b;
    out[i + 2] += c;
    out[i + 3] += d;
  }
  for (; i < out.length; i++) {
    let sum = 0;
    for (let j = 0; j < n; j++) sum += rows[i * n + j] * x[j];
    out[i] += sum;
  }
}
