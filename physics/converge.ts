import type { Accuracy, Converged, Discretisation, Method, Pass, StudyPass } from "../forms/discretisation.ts";
import type { CellEquations } from "./cell/equations.ts";
import type { Findings } from "./cell/state.ts";
import { timingsOf, waveformsOf } from "./drives.ts";
import type { CellResult } from "./result.ts";
import {
  APPROXIMATIONS_SHARE,
  approximationsOf,
  effectsOn,
  tighten,
  tooSensitive,
} from "./transport/approximations.ts";
import { timeLeft } from "./transport/review.ts";
import { switchTimes } from "./waveform.ts";

type CellFindings = Findings<CellResult>;

/** An approximation that is tightened aims this far below its share, since its effect need not fall in proportion. */
const OVERSHOOT = 10;
/** A run whose stop is in doubt is repeated with a ceiling up to this much higher. */
const CLOSER = 1e4;
/** Past this part of the tolerance, the rounding in the couples' laws is avoided by reading their supply. */
const NOISY = 0.3;
const MOST_ROUNDS = 6;

/**
 * A run stops while a trace of its reactant is left. This gives the factor by which that trace must shrink, if it would
 * have lasted long, or until a switch or a time that was asked for. The reactant may then never run out.
 */
function doubtOfStop(equations: CellEquations, result: CellFindings): number {
  const { cell } = equations;
  const { stopped } = result as Partial<Findings<Extract<CellResult, { study: "transient" }>>>;
  const left = timeLeft.get(equations);
  if (!stopped || left === undefined || cell.study.type !== "transient") return 1;
  const moments = [...cell.study.times, ...switchTimes(waveformsOf(cell), timingsOf(cell))];
  if (moments.some((t) => t >= stopped.time && t < stopped.time + 3 * left)) return CLOSER;
  const excess = left / (cell.tolerance * stopped.time);
  return excess > 1 ? Math.min(CLOSER, 3 * excess) : 1;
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
  for (let round = 1; ; round++) {
    const study = makeStudy();
    const last: { on?: Discretisation; pass?: Pass<CellFindings> } = {};
    const watched: StudyPass<CellFindings> = (on, leeway) => {
      // The pass before holds a factorisation, which must not outlive its use.
      last.pass = undefined;
      last.on = on;
      last.pass = study(on, leeway);
      if (last.pass.otherError > NOISY * tolerance && kinds.includes("ceiling") && !transport.solutes.readsSupply) {
        transport.solutes.readsSupply = true;
        last.pass = study(on, leeway);
      }
      return last.pass;
    };
    const found = method(problem, watched, { ...accuracy, tolerance: tolerance - share, asked: tolerance });
    const { on, pass } = last;
    if (!on || !pass) return found;
    const doubt = doubtOfStop(equations, found.result);
    if (doubt > 1 && round < MOST_ROUNDS && tighten(transport, "ceiling", doubt)) continue;
    const effects = effectsOn(equations, transport, on, pass, () => study(on));
    const errorEstimate = found.errorEstimate + effects.ceiling + effects.floors;
    if (errorEstimate <= tolerance) return { ...found, errorEstimate };
    const tightened = kinds.filter(
      (kind) => effects[kind] > share / kinds.length && tighten(transport, kind, (OVERSHOOT * effects[kind]) / share),
    );
    if (tightened.length === 0 || round >= MOST_ROUNDS) throw tooSensitive(tolerance, errorEstimate);
  }
}
