import { InputError, SolveError } from "../../base/errors.ts";
import { openCase } from "../../io/case/common.ts";
import type { Case } from "../../io/case/index.ts";
import type { Quantity } from "../../io/quantity/quantity.ts";
import { quote } from "../../io/suggest.ts";
import { combineOutputs, type Outputs, outputsOf } from "../../report/sweep/outputs.ts";
import type { Run } from "../../report/sweep/result.ts";
import { differenceStep, slopeWeights } from "../../solvers/least-squares/index.ts";
import { describeError } from "../errors.ts";
import { inspect } from "../inspect.ts";
import type { Result } from "../models.ts";
import { POTENTIAL_SCALE, withUnit } from "../parameters.ts";
import { solve } from "../solve.ts";
import { type SweepOptions, SweepPlan } from "./plan.ts";

export type SweepRun = Run<Result>;

export interface SweepResult {
  format: 1;
  runs: SweepRun[];
}

/** A case and its plan, which can solve any of the runs. A run does not depend on those before it. */
export class Sweep {
  readonly plan: SweepPlan;
  readonly spec: Case;
  private readonly options: SweepOptions;

  constructor(spec: Case, options: SweepOptions) {
    this.plan = new SweepPlan(spec, options);
    this.spec = spec;
    this.options = options;
  }

  /** Throws if the fault is the case's: if it fails with its own values, and with those of the first and last runs. */
  check(): void {
    const { plan, options } = this;
    const sets = [plan.setFor(0), plan.setFor(plan.count - 1), options.set];
    for (const [k, set] of sets.entries()) {
      try {
        inspect(this.spec, { set, tolerance: options.tolerance, readFile: options.readFile });
        return;
      } catch (error) {
        if (k === sets.length - 1 || !(error instanceof InputError)) throw error;
      }
    }
  }

  /** Solves a run, counted from 0. Whatever goes wrong is recorded, so that the others can go on. */
  run(index: number): SweepRun {
    const parameters = this.plan.parametersFor(index);
    const set = this.plan.setFor(index);
    try {
      const result = this.solve(set);
      if (this.plan.sensitive.length === 0) return { parameters, result };
      const slopes = this.plan.sensitive.map((name) => [name, this.differentiate(name, set, result)]);
      return { parameters, result, sensitivities: Object.fromEntries(slopes) };
    } catch (error) {
      return { parameters, error: describeError(error) };
    }
  }

  private solve(set: Record<string, Quantity>): Result {
    return solve(this.spec, { set, tolerance: this.options.tolerance, readFile: this.options.readFile });
  }

  /** Central differences of fourth order, or one-sided ones where the case allows only one side. */
  private differentiate(name: string, set: Record<string, Quantity>, result: Result): Outputs {
    const { value = 0, unit = "", min, max } = openCase(this.spec, { set }).parameters.resolved.get(name) ?? {};
    const known = Math.abs(value) || this.plan.sizes.get(name) || Math.abs(max || min || 0);
    const step = differenceStep(result.errorEstimate, 2) * (unit === "V" ? POTENTIAL_SCALE : known);
    const offsets: number[] = [];
    const outputs = [outputsOf(result)];
    for (const offset of step > 0 ? [0.5, -0.5, 1, -1].map((share) => share * step) : []) {
      try {
        outputs.push(outputsOf(this.solve({ ...set, [name]: withUnit(value + offset, unit) })));
        offsets.push(offset);
      } catch (error) {
        if (!(error instanceof InputError || error instanceof SolveError)) throw error;
      }
    }
    if (offsets.length >= 2) {
      const weights = slopeWeights(offsets);
      return combineOutputs(outputs, ([own, ...near]) =>
        near.reduce((sum, each, k) => sum + weights[k] * (each - own), 0),
      );
    }
    const cause =
      step > 0 ? "the case cannot be solved beside its value" : "it is zero, and has no max to give its size";
    result.warnings.push(`There are no sensitivities to ${quote(name)}: ${cause}.`);
    return {};
  }
}

/** Solves a case for every combination of some parameters' values, one after another. A failed run has an `error`. */
export function sweep(spec: Case, options: SweepOptions): SweepResult {
  const study = new Sweep(spec, options);
  study.check();
  return { format: 1, runs: Array.from({ length: study.plan.count }, (_, index) => study.run(index)) };
}
