import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { Arnoldi } from "./krylov.ts";

/** An eigenvalue of an operator's projection onto a Krylov space. */
export interface RitzValue {
  readonly re: number;
  readonly im: number;
  /** Its vector in the basis. Of a complex pair, one has the real part and the other the imaginary part. */
  readonly coordinates: number[];
  /** How much of the operator's image of that vector lies outside the space. */
  readonly residual: number;
}

export function ritzValues({ columns, basis }: Arnoldi): RitzValue[] {
  const m = columns.length;
  if (m === 0) return [];
  const projected = Matrix.zeros(m, m);
  columns.forEach((column, j) => {
    for (let i = 0; i < Math.min(m, column.length); i++) projected.set(i, j, column[i]);
  });
  const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(projected);
  return realEigenvalues.map((re, k) => {
    const coordinates = eigenvectorMatrix.getColumn(k);
    let left = 0;
    for (let i = m; i < basis.length; i++)
      left += columns.reduce((sum, column, j) => sum + (column[i] ?? 0) * coordinates[j], 0) ** 2;
    return { re, im: imaginaryEigenvalues[k], coordinates, residual: Math.sqrt(left) / Math.hypot(...coordinates) };
  });
}
