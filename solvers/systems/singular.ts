/** A factorisation met a pivot that is zero or not finite. */
export class SingularMatrixError extends Error {
  override readonly name = "SingularMatrixError";
  /** `unknown` is the one whose pivot failed. */
  constructor(readonly unknown: number) {
    super(`The matrix cannot be factorised: the pivot of unknown ${unknown} is zero or not finite.`);
  }
}

/** The result of some work, or null if it meets a singular matrix. */
export function unlessSingular<Result>(work: () => Result): Result | null {
  try {
    return work();
  } catch (error) {
    if (error instanceof SingularMatrixError) return null;
    throw error;
  }
}

export function isUsablePivot(pivot: number): boolean {
  return pivot !== 0 && Math.abs(pivot) < Number.POSITIVE_INFINITY;
}
