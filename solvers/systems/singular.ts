/** A factorisation met a pivot that is zero or not finite. */
export class SingularMatrixError extends Error {
  override readonly name = "SingularMatrixError";
  /** The unknown whose pivot failed. */
  readonly unknown: number;

  constructor(unknown: number, cause: string = "zero or not finite") {
    super(`The matrix cannot be factorised: the pivot of unknown ${unknown} is ${cause}.`);
    this.unknown = unknown;
  }
}

export function isUsablePivot(pivot: number): boolean {
  return pivot !== 0 && Math.abs(pivot) < Number.POSITIVE_INFINITY;
}
