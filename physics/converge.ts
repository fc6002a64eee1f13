import type { Accuracy, Converged, Discretisation, Method, Pass, StudyPass } from "../forms/discretisation.ts";
import type { CellEquations } from "./cell/equations.ts";
import type { Findings } from "./cell/state.ts";
import type { CellResult } from "./result.ts";
import {
  APPROXIMATIONS_SHARE,
  approximationsOf,
  effectsOn,
  tighten,
  tooSensitive,
} from "./transport/approximations.ts";

type CellFindings = Findings<CellResult>;

/** An approximation that is tightened aims this far below its share, since its effect need not fall in proportion. */
const OVERSHOOT = 10;
/** A run that stops just short of a time that was asked for is repeated with a ceiling this much higher. */
const CLOSER = 1e4;
const MOST_ROUNDS = 6;

/** The run stopped at a transition time, and the next time asked for is within the error of that moment. */
function stopsJustShort({ cell: { study, tolerance } }: CellEquations, result: CellFindings): boolean {
  const { stopped, times } = result as Partial<Findings<Extract<CellResult, { study: "transient" }>>>;
  if (!stopped || !times || study.type !== "transient") return false;
  return study.times[times.length] < stopped.time * (1 + 3 * tolerance);
}

/** Runs a method. Adds what the equations' own approximations cost to its estimate, and tightens them until that fits. */
export function converge(
  equations: CellEquations,
  method: Method,
  makeStudy: () => StudyPass<CellFindings>,
  accuracy: Accuracy,
): Converged<CellFindings> {
  const { problem, transport } = equations;
  const kinds = approximationsOf(equations);
  if (!transport || kinds.length === 0) return method(problem, makeStudy(), accuracy);
  const { tolerance } = accuracy;
  const share = APPROXIMATIONS_SHARE * tolerance;
  let hasLookedCloser = false;
  for (let round = 1; ; round++) {
    const study = makeStudy();
    const last: { on?: Discretisation; pass?: Pass<CellFindings> } = {};
    const watched: StudyPass<CellFindings> = (on, leeway) => {
      // The pass before holds a factorisation, which must not outlive its use.
      last.pass = undefined;
      last.on = on;
      last.pass = study(on, leeway);
      return last.pass;
    };
    const found = method(problem, watched, { ...accuracy, tolerance: tolerance - share, asked: tolerance });
    const { on, pass } = last;
    if (!on || !pass) return found;
    if (!hasLookedCloser && stopsJustShort(equations, found.result)) {
      hasLookedCloser = true;
      if (tighten(transport, "ceiling", CLOSER)) continue;
    }
    const effects = effectsOn(equations, transport, on, pass, () => study(on));
    const errorEstimate = found.errorEstimate + effects.ceiling + effects.floors;
    if (errorEstimate <= tolerance) return { ...found, errorEstimate };
    const tightened = kinds.filter(
      (kind) => effects[kind] > share / kinds.length && tighten(transport, kind, (OVERSHOOT * effects[kind]) / share),
    );
    if (tightened.length === 0 || round >= MOST_ROUNDS) throw tooSensitive(tolerance, errorEstimate);
  }
}
