import { LIMITS } from "../../base/limits.ts";
import { checkMemory } from "../../base/memory.ts";
import type { Accuracy, Converged, Pass, StudyPass } from "../../forms/discretisation.ts";
import type { Problem } from "../../forms/terms.ts";
import { valueCount } from "../../solvers/systems/assembly.ts";
import { Corners } from "../corners.ts";
import { FiniteElements } from "../discretise.ts";
import { Layout } from "../layout.ts";
import { type Refinement, Space } from "../space.ts";
import type { Ancestry } from "../transfer.ts";
import { type Assessment, assess, Convergence } from "./accept.ts";
import { type Estimate, estimate } from "./estimate.ts";
import { type Attempt, missed } from "./failure.ts";
import { recall, remember } from "./memory.ts";
import { goalOf, Planner } from "./plan.ts";
import * as tuned from "./tuning.ts";

/** The matrices of elements of high order are dense. This limit on their entries bounds their memory to about 2 GB. */
const MOST_ENTRIES = 1.2e8;
const BYTES_PER_ENTRY = 16;

/** Runs the study on one mesh and estimates its error in space. It may save work if a large error is `expected`. */
function solveAndEstimate<R>(study: StudyPass<R>, on: FiniteElements, expected: number): [Pass<R>, Estimate] {
  const run = (leeway: number): [Pass<R>, Estimate] => {
    const solved = study(on, leeway);
    return [solved, estimate(on.space, on.corners, solved.samples())];
  };
  const [solved, found] = run(Math.min(tuned.MOST_LEEWAY, tuned.LEEWAY * expected));
  // The next pass is compared with this one, so its time steps must not err by more than its mesh does.
  return solved.rough && solved.otherError > found.error ? run(tuned.LEEWAY * found.error) : [solved, found];
}

/** The finite-element method: solves, estimates and refines until the study's outputs meet the tolerance. */
export function adapt<Result>(problem: Problem, study: StudyPass<Result>, accuracy: Accuracy): Converged<Result> {
  const { tolerance, asked = tolerance, onProgress, memory } = accuracy;
  const layout = new Layout(problem);
  const corners = new Corners(layout, tolerance);
  const kept = recall(memory, layout, tolerance);
  const planner = new Planner(layout, corners, Math.max(tolerance, tuned.LEAST_ERROR), kept?.history);
  const convergence = new Convergence();
  let refinement: Refinement = kept?.space ?? planner.first();
  let ancestry: Ancestry | undefined = kept && { space: kept.space, parent: Int32Array.from(kept.space.order.keys()) };
  let before: Assessment | undefined;
  let last: Attempt | undefined;
  let expected: number | undefined;
  for (let pass = 1; ; pass++) {
    // Solve and estimate.
    const space = new Space(layout, refinement);
    const entries = valueCount(space) * space.fields.length;
    if (space.size > LIMITS.unknowns || entries > MOST_ENTRIES) throw missed(asked, convergence.best, "size", last);
    checkMemory(BYTES_PER_ENTRY * entries, space.size);
    onProgress?.({ pass, unknowns: space.size, errorEstimate: before?.total });
    const discretisation = new FiniteElements(space, corners, ancestry, pass === 1 ? kept?.diffusions : []);
    const mayEnd = Boolean(before || kept || space.size > tuned.MOST_UNKNOWNS_TO_CONFIRM);
    expected ??= mayEnd ? 0 : tuned.FIRST_ERROR / space.size ** 2;
    const [solved, found] = solveAndEstimate(study, discretisation, expected);

    // Accept the result, or give up.
    const errors = assess(solved, found.error, before);
    const { outputs, spatial, other, total } = errors;
    if (total <= tolerance && !solved.incomplete && !solved.rough && mayEnd) {
      const freshSize = kept?.tolerance === tolerance ? kept.freshSize : space.size;
      const { history } = planner;
      remember(memory, { space, diffusions: discretisation.diffusions(), history, tolerance, freshSize });
      return { result: solved.report(outputs.values), unknowns: space.size, errorEstimate: total };
    }
    last = { space, found };
    convergence.add(space.size, total, mayEnd || total > tolerance);
    const { best } = convergence;
    const reserved = solved.rough ? tuned.TIME_STEP_SHARE * tolerance : other;
    if (before && reserved > tolerance && spatial < Math.max(3 * other, tuned.ERROR_BEFORE_GIVING_UP))
      throw missed(asked, best > tolerance ? best : total, "rounding", last);
    if (convergence.isTooSlow(tolerance, found.rough)) throw missed(asked, best, "slow", last);
    if (convergence.hasStalled) throw missed(asked, best, "stall", last);

    // Plan the next mesh.
    const { points } = discretisation;
    const first = pass === 1 ? { points: points.size > 0, timeSteps: Boolean(solved.rough) } : undefined;
    const goal = goalOf(errors, tolerance, reserved, first);
    const isMet = total <= tolerance || found.error < tuned.LEAST_ERROR;
    const refined = isMet ? planner.confirm(refinement) : planner.next(refinement, found, goal, points);
    expected = solved.rough && goal > 10 * tolerance ? goal : 0;
    [refinement, ancestry, before] = [refined, { space, parent: refined.parent }, errors];
  }
}
