export interface ComplexArray {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** z[at] /= re + i·im, scaled so that the squared modulus can neither overflow nor vanish. */
export function divideAt(z: ComplexArray, at: number, re: number, im: number): void {
  const scale = Math.abs(re) + Math.abs(im);
  const cosine = re / scale;
  const sine = im / scale;
  const divisor = re * cosine + im * sine;
  const quotientRe = (z.re[at] * cosine + z.im[at] * sine) / divisor;
  z.im[at] = (z.im[at] * cosine - z.re[at] * sine) / divisor;
  z.re[at] = quotientRe;
}
