import { SolveError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { Case } from "../../io/case/index.ts";
import type { CellResult } from "../../physics/result.ts";
import {
  type AdaptivePoint,
  type ConvergencePoint,
  type ConvergenceResult,
  type ConvergenceSeries,
  nameOfSeries,
  rateBetween,
  ratedPair,
  type Scheme,
} from "../../report/convergence/result.ts";
import { unlessFailed } from "../../studies/mesh-error.ts";
import { withCase } from "../case.ts";
import type { SolveOptions } from "../models/model.ts";
import { solve } from "../solve.ts";
import { type ConvergeOptions, type Plan, planOf } from "./plan.ts";
import { MARGIN, Reference } from "./reference.ts";

/** No solve is asked for less than this. Time steps grow dear long before rounding stops them. */
const LEAST_TOLERANCE = { steps: 1e-9, other: 1e-12 };
/** An estimate below this is rounding, which no tolerance cures. */
const ROUNDING = 1e-11;
/** Time steps that hide the error of a mesh are repeated with a tolerance of this part of it. */
const TIGHTER_SHARE = 0.02;

/** The solves of one series, before their errors are measured for the last time. */
interface Run {
  readonly scheme: Scheme;
  readonly extrapolated: boolean;
  readonly solves: readonly { readonly size: number; readonly result: CellResult }[];
}

class Study {
  private readonly plan: Plan;
  private readonly reference: Reference;
  private readonly leastTolerance: number;
  private readonly warnings: string[] = [];

  constructor(
    spec: Case,
    private readonly options: ConvergeOptions,
  ) {
    this.plan = planOf(spec, options);
    const { hasTimes, adaptive } = this.plan.meshes;
    this.leastTolerance = LEAST_TOLERANCE[hasTimes ? "steps" : "other"];
    const solveTo = (tolerance: number): CellResult =>
      this.solve(adaptive, `adaptive, to ${tolerance.toExponential()}`, { tolerance });
    this.reference = new Reference(solveTo, this.leastTolerance);
  }

  result(): ConvergenceResult {
    const { reference, plan } = this;
    const runs = plan.schemes.map((scheme) => this.run(scheme, false));
    const [extrapolated] = plan.schemes.filter(({ method }) => method === "fd").map((scheme) => this.run(scheme, true));
    // The reference is now as tight as it will be, so every error is measured again.
    const series = runs.map((run) => this.seriesOf(run));
    const { tightest, errorOfExpected } = reference;
    const isExpected = Boolean(runs[0].solves[0].result.checks?.length);
    if (errorOfExpected > 0) {
      this.warnings.push(
        `"expect" is ${errorOfExpected.toExponential(1)} from a solve whose own error is smaller, so the errors stop falling there. Check the expected values, or give them more digits.`,
      );
    }
    const adaptive = reference.solves
      .slice(0, isExpected ? undefined : -1)
      .map(({ tolerance, result }): AdaptivePoint => {
        const [{ unknowns, errorEstimate }, error] = [result, reference.errorOf(result)];
        return {
          tolerance,
          unknowns,
          error,
          errorEstimate,
          ...(reference.isAtFloor(error) && { atFloor: true }),
        };
      });
    return {
      format: 1,
      series,
      ...(extrapolated && { extrapolated: this.seriesOf(extrapolated) }),
      adaptive,
      ...(tightest &&
        !isExpected && { reference: { unknowns: tightest.unknowns, errorEstimate: tightest.errorEstimate } }),
      warnings: [...(tightest ?? runs[0].solves[0].result).warnings, ...this.warnings],
    };
  }

  private solve(spec: Case, stage: string, own: SolveOptions): CellResult {
    const { set, readFile, onProgress } = this.options;
    return solve(spec, {
      set,
      readFile,
      solvesOnce: true,
      onProgress: (progress) => onProgress?.({ ...progress, stage }),
      ...own,
    }) as CellResult;
  }

  /** Solves each level. One that fails, as a very coarse mesh may, is left out with a warning. */
  private run(scheme: Scheme, extrapolated: boolean): Run {
    const { plan, reference, leastTolerance } = this;
    const name = nameOfSeries(scheme, extrapolated);
    let { tolerance } = plan.meshes;
    const solveLevel = (level: number): CellResult => {
      const stage = `${name}, level ${level + 1} of ${plan.sizes.length}`;
      const solveTo = (asked: number): CellResult =>
        this.solve(plan.meshes.caseAt(scheme, level), stage, { tolerance: asked, inSeries: { extrapolated } });
      for (let result = solveTo(tolerance); ; ) {
        const error = reference.measure(result);
        if (Number.isNaN(error)) throw new SolveError('It has no value for something that "expect" names.');
        const isHidden = result.errorEstimate > Math.max(error / MARGIN, reference.ownError, ROUNDING);
        const asked = Math.max(leastTolerance, TIGHTER_SHARE * Math.min(error, tolerance));
        const closer = isHidden && asked < tolerance ? unlessFailed(() => solveTo(asked)) : undefined;
        if (!closer) return result;
        [result, tolerance] = [closer, asked];
      }
    };
    let failure: SolveError | undefined;
    const solves = plan.sizes.flatMap((size, level) => {
      try {
        return extrapolated && level === 0 ? [] : { size, result: solveLevel(level) };
      } catch (error) {
        if (!(error instanceof SolveError)) throw error;
        failure = error;
        this.warnings.push(`The size ${formatQuantity(size, "m", 3)} is left out for ${name}. ${error.message}`);
        return [];
      }
    });
    if (solves.length === 0 && !extrapolated)
      throw new SolveError(`No level could be solved for ${name}. ${failure?.message}`);
    return { scheme, extrapolated, solves };
  }

  private seriesOf({ scheme, extrapolated, solves }: Run): ConvergenceSeries {
    const { reference } = this;
    let hasReachedFloor = false;
    const points = solves.map(({ size, result }, level): ConvergencePoint => {
      const error = reference.errorOf(result);
      const isLow = reference.isAtFloor(error, result.errorEstimate);
      // Rounding grows with the mesh, so an error that rises again from the floor is still at it.
      hasReachedFloor ||= isLow && level > 0;
      return { size, unknowns: result.unknowns, error, ...((isLow || hasReachedFloor) && { atFloor: true }) };
    });
    const rate = rateBetween(...ratedPair(points));
    if (rate === null && !extrapolated && points.some(({ atFloor }) => atFloor)) {
      this.warnings.push(
        `No rate is seen for ${nameOfSeries(scheme)}, since fewer than two errors stand clear of rounding, the time steps and the reference. Unless the method is exact for this cell, give a larger "mesh.size".`,
      );
    }
    return { ...scheme, rate, points };
  }
}

/** Solves a cell on ever finer fixed meshes, for each method and order, and gives the errors and the rates at which they fall. */
export function converge(spec: Case, options: ConvergeOptions = {}): ConvergenceResult {
  return withCase(spec, (checked) => new Study(checked, options).result());
}
