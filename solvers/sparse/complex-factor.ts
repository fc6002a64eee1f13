import { type ComplexArray, divideAt } from "../dense/complex.ts";
import type { Elimination } from "./analyse.ts";
import type { FactorOptions } from "./factor.ts";
import { multifrontal } from "./multifrontal.ts";

/** As `SparseFactor`, with real and imaginary parts apart. `transposed` does not conjugate. */
export interface ComplexSparseFactor {
  readonly schurRe: Float64Array;
  readonly schurIm: Float64Array;
  condense(re: Float64Array, im: Float64Array, transposed?: boolean): void;
  expand(re: Float64Array, im: Float64Array, transposed?: boolean): void;
}

function forward({ rows, pivots }: Elimination, lower: ComplexArray, b: ComplexArray): void {
  const { start, item } = rows;
  const { re, im } = b;
  const { re: lowerRe, im: lowerIm } = lower;
  let at = 0;
  for (let front = 0; front < pivots.length; front++) {
    const end = start[front + 1];
    for (let p = start[front]; p < start[front] + pivots[front]; p++) {
      const unknown = item[p];
      divideAt(b, unknown, lowerRe[at], lowerIm[at]);
      const factorRe = re[unknown];
      const factorIm = im[unknown];
      at++;
      for (let j = p + 1; j < end; j++, at++) {
        re[item[j]] -= factorRe * lowerRe[at] - factorIm * lowerIm[at];
        im[item[j]] -= factorRe * lowerIm[at] + factorIm * lowerRe[at];
      }
    }
  }
}

/** The forward sweep has already divided each entry by its pivot. */
function backward({ rows, pivots }: Elimination, upper: ComplexArray, b: ComplexArray): void {
  const { start, item } = rows;
  const { re, im } = b;
  const { re: upperRe, im: upperIm } = upper;
  let at = upperRe.length - 1;
  for (let front = pivots.length - 1; front >= 0; front--) {
    for (let p = start[front] + pivots[front] - 1; p >= start[front]; p--, at--) {
      let sumRe = 0;
      let sumIm = 0;
      for (let j = start[front + 1] - 1; j > p; j--, at--) {
        sumRe += upperRe[at] * re[item[j]] - upperIm[at] * im[item[j]];
        sumIm += upperRe[at] * im[item[j]] + upperIm[at] * re[item[j]];
      }
      const unknown = item[p];
      const knownRe = re[unknown];
      const knownIm = im[unknown];
      re[unknown] = -sumRe;
      im[unknown] = -sumIm;
      divideAt(b, unknown, upperRe[at], upperIm[at]);
      re[unknown] += knownRe;
      im[unknown] += knownIm;
    }
  }
}

/** As `factorise`. Here `symmetric` means complex symmetric, not Hermitian. */
export function factoriseComplex(
  elimination: Elimination,
  valuesRe: Float64Array,
  valuesIm: Float64Array,
  options: FactorOptions,
): ComplexSparseFactor {
  const { planes, schur } = multifrontal(elimination, [valuesRe, valuesIm], options.symmetric);
  const upper = { re: planes[0], im: planes[1] };
  const lower = options.symmetric ? upper : { re: planes[2], im: planes[3] };
  return {
    schurRe: schur[0],
    schurIm: schur[1],
    condense: (re, im, transposed = false) => forward(elimination, transposed ? upper : lower, { re, im }),
    expand: (re, im, transposed = false) => backward(elimination, transposed ? lower : upper, { re, im }),
  };
}
