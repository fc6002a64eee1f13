/** One complex number for each frequency. */
export interface Spectrum {
  re: number[];
  im: number[];
}

export interface Series {
  readonly re: Float64Array | number[];
  readonly im: Float64Array | number[];
}

export function quotient(above: Series, below: Series): Spectrum {
  const { length } = below.re;
  const result: Spectrum = { re: new Array(length), im: new Array(length) };
  for (let j = 0; j < length; j++) {
    const size = Math.abs(below.re[j]) + Math.abs(below.im[j]);
    const c = below.re[j] / size;
    const d = below.im[j] / size;
    const divisor = size * (c * c + d * d);
    // Adding zero turns −0 into 0.
    result.re[j] = (above.re[j] * c + above.im[j] * d) / divisor + 0;
    result.im[j] = (above.im[j] * c - above.re[j] * d) / divisor + 0;
  }
  return result;
}

export function reciprocal(series: Series): Spectrum {
  const { length } = series.re;
  return quotient({ re: new Float64Array(length).fill(1), im: new Float64Array(length) }, series);
}

export function moduliOf({ re, im }: Spectrum): number[] {
  return re.map((real, j) => Math.hypot(real, im[j]));
}
