import { SolveError } from "../base/errors.ts";
import { extrapolate } from "../fdm/index.ts";
import { adapt } from "../fem/adaptive/adapt.ts";
import type { Memory, Method, Progress } from "../forms/discretisation.ts";
import { reportedConcentrationAdvice } from "./advice/extremes.ts";
import { junctionAdvice } from "./advice/junctions.ts";
import { expectedKineticsAdvice } from "./advice/kinetics.ts";
import { matrixAdvice } from "./advice/matrix.ts";
import { wallAdvice } from "./advice/walls.ts";
import { CellEquations } from "./cell/equations.ts";
import { anodicBranchesOf } from "./cell/growth.ts";
import { converge } from "./converge.ts";
import { detailOf } from "./detail/index.ts";
import { checkFirstPass, evaluateTerms } from "./first-pass.ts";
import type { Cell } from "./model.ts";
import type { CellResult } from "./result.ts";
import { makeStudy } from "./studies/index.ts";
import { withBlockedAtRest } from "./studies/rest.ts";
import { checkLimitingCurrents, checkOtherLimits } from "./transport/limiting.ts";
import { Deficit } from "./transport/positive.ts";
import { bulkRounding } from "./transport/readings.ts";
import { addVoltammograms } from "./transport/voltammogram.ts";

export interface CellOptions {
  readonly onProgress?: (progress: Progress) => void;
  /** Replaces the cell's own. */
  readonly method?: Method;
  readonly detail?: boolean;
  readonly memory?: Memory;
}

/** What can be said of the cell's layout, with or without a solution. */
function layoutAdvice(equations: CellEquations): string[] {
  return [...wallAdvice(equations), ...matrixAdvice(equations), ...junctionAdvice(equations)];
}

/**
 * Throws an InputError for whatever can be seen to be wrong without solving, and warns of what probably is.
 * `withLimits` also checks steady currents against their limits, which takes a rough solve.
 */
export function checkCell(cell: Cell, withLimits = false): string[] {
  const equations = new CellEquations(withBlockedAtRest(cell).cell);
  makeStudy(equations, cell.study, { adaptive: cell.method !== "fd" });
  if (withLimits) checkLimitingCurrents(equations, solveCell);
  if (equations.problem.varies || cell.method === "fd") {
    const terms = equations.termsOf(cell.study.type === "steady" ? "steady" : "dynamic");
    const method = cell.method === "fd" ? extrapolate : adapt;
    checkFirstPass(equations.problem, method, cell.tolerance, (on) => evaluateTerms(on, terms));
  }
  return [...equations.warnings, ...expectedKineticsAdvice(equations), ...layoutAdvice(equations)];
}

function solveEquations(
  equations: CellEquations,
  cell: Cell,
  warnings: readonly string[],
  options: CellOptions,
): CellResult {
  const { onProgress, memory, method = cell.method === "fd" ? extrapolate : adapt } = options;
  let progress: Progress | undefined;
  const onTime = onProgress && ((time: number): void => progress && onProgress({ ...progress, time }));
  const context = { adaptive: method !== extrapolate, memory, onTime };
  const { result, unknowns, errorEstimate } = converge(
    equations,
    method,
    () => makeStudy(equations, cell.study, context),
    {
      tolerance: cell.tolerance,
      onProgress(latest) {
        progress = latest;
        onProgress?.(latest);
      },
      memory,
    },
  );
  result.warnings.unshift(...warnings, ...layoutAdvice(equations));
  const { snapshots, ...findings } = result;
  const solutions = options.detail ? snapshots() : [];
  const detail = solutions.length > 0 && { detail: detailOf(equations, solutions, result) };
  const image = cell.image && { image: cell.image.summary, warnings: [...cell.image.warnings, ...result.warnings] };
  const whole = {
    format: 1,
    model: "cell",
    unknowns,
    errorEstimate: Math.max(errorEstimate, bulkRounding(equations, result.departure)),
    ...findings,
    ...anodicBranchesOf(equations),
    ...image,
    ...detail,
  } as CellResult;
  whole.warnings.push(...reportedConcentrationAdvice(equations, whole));
  return whole;
}

/** Solves the study, and names the limit that a failure has run into. */
function solveStudy(cell: Cell, options: CellOptions): CellResult {
  const rested = withBlockedAtRest(cell);
  const equations = new CellEquations(rested.cell);
  const doubts = checkLimitingCurrents(equations, solveTrial);
  try {
    return solveEquations(equations, cell, rested.warnings, options);
  } catch (error) {
    if (error instanceof SolveError || error instanceof Deficit)
      for (const doubt of [...doubts, ...checkOtherLimits(equations, solveTrial)]) error.message += ` ${doubt}`;
    throw error;
  }
}

/** Solves a cell that stands in for another, without asking why it fails. */
function solveTrial(cell: Cell): CellResult {
  return solveEquations(new CellEquations(withBlockedAtRest(cell).cell), cell, [], {});
}

export function solveCell(cell: Cell, options: CellOptions = {}): CellResult {
  const result = solveStudy(cell, options);
  const { method, onProgress } = options;
  if (result.study === "transient")
    addVoltammograms(cell, result, (again) => solveStudy(again, { method, onProgress }));
  return result;
}
