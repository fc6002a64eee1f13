import { SolveError } from "../../base/errors.ts";
import type { CellResult } from "../../physics/result.ts";
import { largest } from "../../report/digits.ts";
import { differenceBetween } from "../difference.ts";

/** The tolerances of the adaptive solves, which are taken in turn for as long as a tighter one is of use. */
const TOLERANCES = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12];
/** The adaptive solves go on at least this far, so that they make a series. Cheap ones go on to half the digits that can be had. */
const USUAL_TOLERANCE = 1e-4;
/** No tighter solve follows one that has more unknowns than this, and than the mesh that it is to judge. */
const DEAR_UNKNOWNS = 20_000;
/** The errors that do not come from the mesh are made this many times smaller than the one that does, if they can be. */
export const MARGIN = 10;
/** An error shows a rate if it is this many times their estimates, which are themselves several times too high. */
const LEAST_MARGIN = 3;

/** What errors are measured against: the case's `expect`, or else the tightest of a series of adaptive solves. */
export class Reference {
  readonly solves: { readonly tolerance: number; readonly result: CellResult }[] = [];
  private readonly waiting: number[];
  private failure?: SolveError;

  constructor(
    private readonly solveTo: (tolerance: number) => CellResult,
    leastTolerance: number,
  ) {
    this.waiting = TOLERANCES.filter((tolerance) => tolerance >= leastTolerance);
    const isWanted = (tolerance: number): boolean =>
      !this.tightest || tolerance >= USUAL_TOLERANCE || (tolerance ** 2 > leastTolerance / 2 && !this.isDear());
    while (this.waiting.length > 0 && isWanted(this.waiting[0])) this.tighten();
  }

  get tightest(): CellResult | undefined {
    return this.solves.at(-1)?.result;
  }

  /** NaN if a value that `expect` names is missing. */
  errorOf(result: CellResult): number {
    if (result.checks?.length) return result.checks.reduce((most, { error }) => Math.max(most, error), 0);
    if (this.tightest) return differenceBetween(result, this.tightest);
    throw new SolveError(
      `There is no "expect", and no adaptive solve to measure errors against. ${this.failure?.message}`,
    );
  }

  /** How far `expect` is from the tightest solve, if that is more than the solve can err. The expected values then err by it. */
  get errorOfExpected(): number {
    const { checks = [], errorEstimate = 0 } = this.tightest ?? {};
    // The estimate does not cover the norms of a whole field.
    const error = largest(checks.flatMap(({ error, norm }) => (norm ? [] : error)));
    return error > errorEstimate ? error : 0;
  }

  /** The error of what the others are measured against. */
  get ownError(): number {
    const { checks = [], errorEstimate = 0 } = this.tightest ?? {};
    if (checks.length === 0) return errorEstimate;
    return Math.max(this.errorOfExpected, largest(checks.map(({ accuracy = 0 }) => accuracy)));
  }

  /** Whether an error is too near the reference's own, or near the estimate of its `otherErrors`, to show a rate. */
  isAtFloor(error: number, otherErrors = 0): boolean {
    const margin = this.tightest?.checks?.length ? MARGIN : LEAST_MARGIN;
    return !(error > Math.max(margin * this.ownError, LEAST_MARGIN * otherErrors));
  }

  /** The error of a result, after as many tighter solves as it takes to be sure of it. */
  measure(result: CellResult): number {
    for (;;) {
      const [error, { tightest }] = [this.errorOf(result), this];
      const isSure = !(MARGIN * Number(tightest?.errorEstimate) > error);
      if (isSure || this.isDear(result.unknowns) || this.waiting.length === 0) return error;
      this.tighten();
    }
  }

  private isDear(unknowns = 0): boolean {
    return Number(this.tightest?.unknowns) > Math.max(DEAR_UNKNOWNS, unknowns);
  }

  private tighten(): void {
    const tolerance = Number(this.waiting.shift());
    // The last solve may have done better than it was asked to.
    if (Number(this.tightest?.errorEstimate) <= tolerance) return;
    try {
      this.solves.push({ tolerance, result: this.solveTo(tolerance) });
    } catch (error) {
      if (!(error instanceof SolveError)) throw error;
      this.failure ??= error;
      // A loose tolerance may fail where a tighter one does not, since the approximations follow it.
      if (tolerance <= USUAL_TOLERANCE) this.waiting.length = 0;
    }
  }
}
