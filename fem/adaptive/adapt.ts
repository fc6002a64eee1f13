import { OVERFLOWED, SolveError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { checkMemory } from "../../base/memory.ts";
import type { Accuracy, Converged, Outputs, StudyPass } from "../../forms/discretisation.ts";
import type { Problem } from "../../forms/terms.ts";
import { type CoarsePoint, locate } from "../../mesh/refined/locate.ts";
import { Corners } from "../corners.ts";
import { FiniteElements } from "../discretise.ts";
import { Layout } from "../layout.ts";
import { type Refinement, Space } from "../space.ts";
import type { Ancestry } from "../transfer.ts";
import { estimate } from "./estimate.ts";
import { type Attempt, missed } from "./failure.ts";
import { recall, remember } from "./memory.ts";
import { type History, Planner } from "./plan.ts";

/** No sum of many rounded terms is trusted beyond this. */
const ROUNDING = 5e-14;
/** When rounding forbids the tolerance, refinement goes only this far before it says so. */
const FAR_ENOUGH = 1e-11;
/** Refinement aims at this fraction of the tolerance, so that one more pass is seldom needed. */
const AIM = 0.4;
/** Where the error must fall by more than the first factor, one pass lowers it by the second. */
const SCOUT_BEYOND = 1e-5;
const SCOUT = 2e-3;
/** A study that can be run roughly may err by this part of the error that its mesh is expected to have, up to a limit. */
const LEEWAY = 0.4;
const MOST_LEEWAY = 0.05;
/** A first mesh has an error of about this over its unknowns squared. */
const FIRST_ERROR = 1000;
/** Such a study gets one more rough pass, with the second part of the error, where that must fall below the first. */
const ROUGH_BEYOND = 2e-3;
const ROUGH_SCOUT = 0.04;
const WILD = 100;
/** An estimate that fell short by more than this has not seen what moves the outputs, as when it is rounding. */
const BLIND = 1e4;
const MOST_PASSES = 40;
/** So many passes without halving the error are a stall. */
const PATIENCE = 6;
/** A first pass of more unknowns than this is too dear to repeat merely to confirm it. */
const CONFIRMED_BELOW = 50_000;
/** Blocks of high order are dense: this bounds their memory to about 2 GB. */
const MOST_ENTRIES = 1.2e8;
const BYTES_PER_ENTRY = 16;
/** More probes than this are served better by refining everywhere. */
const MOST_FOCI = 64;

function largestChange(before: Outputs, { values, scales }: Outputs): number {
  let change = 0;
  for (let k = 0; k < values.length; k++) {
    // The last estimate was relative to the last scale, which a coarse mesh may have made far too large.
    const scale = Math.max(scales[k], Number.isFinite(before.scales[k]) ? before.scales[k] : 0);
    change = Math.max(change, Math.abs(values[k] - before.values[k]) / scale || 0);
  }
  return change;
}

/** The numbers in the blocks of its stiffness matrix. */
function entriesOf({ start, fields }: Space): number {
  let entries = 0;
  for (let element = 0; element + 1 < start.length; element++) entries += (start[element + 1] - start[element]) ** 2;
  return entries * fields.length;
}

interface Milestone {
  readonly size: number;
  readonly error: number;
}

/** No estimate that is still this large after several passes comes down in time. */
const ASTRAY = 1e100;

/** True if the error, falling somewhat faster than over the last eightfold growth, would miss the tolerance at the limit. */
function isHopeless(trail: readonly Milestone[], tolerance: number, rough: boolean): boolean {
  const now = trail[trail.length - 1];
  if (trail.length > 3 && Number.isFinite(now.error) && now.error > ASTRAY) return true;
  const then = trail.slice(1, -2).findLast(({ size }) => 8 * size <= now.size);
  if (!then || now.size < CONFIRMED_BELOW) return false;
  // Along a jump in the data, convergence never quickens, and the orders fill memory first.
  const [quicker, limit] = rough ? [1.2, LIMITS.unknowns / 5] : [2, LIMITS.unknowns];
  const rate = (quicker * Math.log(then.error / now.error)) / Math.log(now.size / then.size);
  return now.error * (now.size / limit) ** rate > tolerance;
}

function pointsOf({ points, space }: FiniteElements): CoarsePoint[] {
  return points.size > MOST_FOCI ? [] : [...points].flatMap((point) => locate(space.elements.coarse, point) ?? []);
}

/** The finite-element method: solves, estimates and refines until the study's outputs meet the tolerance. */
export function adapt<Result>(problem: Problem, study: StudyPass<Result>, accuracy: Accuracy): Converged<Result> {
  const { tolerance, asked = tolerance, onProgress, memory } = accuracy;
  const layout = new Layout(problem);
  const corners = new Corners(layout, tolerance);
  const kept = recall(memory, layout, tolerance);
  // Rates of convergence seen under other data would mislead, so only the depths are recalled.
  const history: History = new Map(
    [...(kept?.history ?? [])].map(([vertex, { depth }]) => [vertex, { depth, added: 0, error: Number.NaN }]),
  );
  const planner = new Planner(layout, corners, Math.max(tolerance, ROUNDING), history);
  let refinement: Refinement = kept?.space ?? planner.first();
  let ancestry: Ancestry | undefined = kept && {
    space: kept.space,
    parent: kept.space.elements.coarseTriangle.map((_, element) => element),
  };
  let before: { outputs: Outputs; raw: number; other: number; total: number } | undefined;
  const trail: Milestone[] = [];
  let best = Number.POSITIVE_INFINITY;
  let [milestone, idle] = [best, 0];
  let last: Attempt | undefined;
  let expected: number | undefined;
  for (let pass = 1; pass <= MOST_PASSES; pass++) {
    const space = new Space(layout, refinement);
    const entries = entriesOf(space);
    if (space.size > LIMITS.unknowns || entries > MOST_ENTRIES) throw missed(asked, best, "size", last);
    checkMemory(BYTES_PER_ENTRY * entries, space.size);
    onProgress?.({ pass, unknowns: space.size, errorEstimate: before?.total });
    const discretisation = new FiniteElements(space, corners, ancestry, pass === 1 ? kept?.diffusions : []);
    const mayEnd = Boolean(before || kept || space.size > CONFIRMED_BELOW);
    expected ??= mayEnd ? 0 : FIRST_ERROR / space.size ** 2;
    let solved = study(discretisation, Math.min(MOST_LEEWAY, LEEWAY * expected));
    let found = estimate(space, corners, solved.samples());
    // The next pass is checked against this one, which must not be rougher than its mesh.
    if (solved.rough && solved.otherError > found.error) {
      solved = study(discretisation, LEEWAY * found.error);
      found = estimate(space, corners, solved.samples());
    }
    const { outputs, report, otherError, incomplete, rough } = solved;
    if (Number.isNaN(found.error + otherError)) throw new SolveError(OVERFLOWED);
    const other = otherError + ROUNDING;
    // If the outputs moved by more than the last estimate allowed, this one is too low by as much.
    const moved = before ? Math.max(0, largestChange(before.outputs, outputs) - before.other - other) : 0;
    const shortfall = before ? moved / before.raw : 0;
    const spatial =
      shortfall > BLIND ? moved : shortfall > 1 ? Math.min(moved, 3 * found.error * shortfall) : found.error;
    // While a scale is still collapsing, an error relative to it means little.
    const collapsing = before?.outputs.scales.some(
      (scale, k) => Number.isFinite(scale) && scale > 10 * outputs.scales[k],
    );
    const total = Math.max(spatial, found.error, collapsing && moved > 0.4 ? 0.1 : 0) + other;
    const lasting = rough ? 0.3 * tolerance : other;
    if (total <= tolerance && !incomplete && !rough && mayEnd) {
      const freshSize = kept?.tolerance === tolerance ? kept.freshSize : space.size;
      remember(memory, { space, diffusions: discretisation.diffusions(), history, tolerance, freshSize });
      return { result: report(outputs.values), unknowns: space.size, errorEstimate: total };
    }
    // A first pass that seems good enough has not been confirmed.
    if (mayEnd || total > tolerance) best = Math.min(best, total);
    last = { space, found };
    if (before && lasting > tolerance && spatial < Math.max(3 * other, FAR_ENOUGH))
      throw missed(asked, best > tolerance ? best : total, "rounding", last);
    trail.push({ size: space.size, error: best });
    if (isHopeless(trail, tolerance, found.rough)) throw missed(asked, best, "slow", last);
    if (total < milestone / 2) [milestone, idle] = [total, 0];
    else if (++idle >= PATIENCE) break;

    const room = Math.max(tolerance - lasting, lasting > tolerance ? Math.max(lasting, FAR_ENOUGH) : 0.1 * tolerance);
    let goal = AIM * room * Math.min(1, found.error / spatial || 1);
    // The first mesh says little of how values at points converge, so a long way is begun with one cheap step.
    if (pass === 1 && discretisation.points.size > 0 && goal < SCOUT_BEYOND * found.error) goal = SCOUT * found.error;
    const scouts = rough && pass === 1 && goal < ROUGH_BEYOND * found.error;
    if (scouts) goal = ROUGH_SCOUT * found.error;
    // An estimate far above 1 comes from a few wild elements, such as an exponential at a corner. They go first.
    if (found.error > WILD) goal = Math.max(goal, found.error / WILD ** 2);
    expected = rough && goal > 10 * tolerance ? goal : 0;
    const refined =
      total <= tolerance || found.error < ROUNDING
        ? planner.confirm(refinement)
        : planner.next(refinement, found, goal, pointsOf(discretisation));
    refinement = refined;
    ancestry = { space, parent: refined.parent };
    before = { outputs, raw: found.error, other, total };
  }
  throw missed(asked, best, "stall", last);
}
