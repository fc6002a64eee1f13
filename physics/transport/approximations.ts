import { SolveError } from "../../base/errors.ts";
import type { Discretisation, Linearisation, Measure, Pass } from "../../forms/discretisation.ts";
import { termsOf } from "../../forms/terms.ts";
import { dot } from "../../solvers/numerics/dot.ts";
import { type Assembly, addResiduals, imbalanceOf } from "../../solvers/systems/assembly.ts";
import type { Equations } from "../../studies/equations.ts";
import { relativeError } from "../../studies/scales.ts";
import { periodOf } from "../drives.ts";
import { isCapped } from "../kinetics/laws/film.ts";
import { lawOf } from "../kinetics/laws/index.ts";
import { type Cell, reactionsOf } from "../model.ts";
import { ratesOf } from "../species/model.ts";
import type { Approximation, Regularisation, Trial } from "../species/regularisation.ts";
import type { Solutes } from "../species/solutes.ts";
import { holdsInPart } from "./held-groups.ts";

/** The part of the tolerance that is kept for the ceiling on rate constants and the floors under concentrations. */
export const APPROXIMATIONS_SHARE = 0.1;

/** An effect is found to first order, and in a transient from one step back in time. These factors cover the rest. */
const STEADY_MARGIN = 1.5;
const TRANSIENT_MARGIN = 3;
/** The ceiling's resistance is raised by this part of itself, to find the slope of the results against it. */
const CEILING_STEP = 0.125;
/** A spectrum, a set of modes or a periodic state is found again with both approximations this much smaller. */
const RECHECK_FACTOR = 10;

/** The approximations that some laws of a cell make, with the settings of those. */
export interface Approximated {
  readonly cell: Cell;
  readonly regularisation: Regularisation;
  readonly kinds: readonly Approximation[];
  /** Whether the state simply goes on through the switch at t, so that it has only the errors of the state before. */
  goesOn?(t: number): boolean;
}

/** Which of the two approximations a cell's equations make. */
export function approximationsOf(solutes: Solutes): Approximation[] {
  const { cell, model, balancing } = solutes;
  const laws = reactionsOf(cell).map(lawOf);
  const formulas = [...laws.flatMap(({ formula }) => formula ?? []), ...ratesOf(model)];
  const hasFloors = (balancing >= 0 && !cell.spaceCharge) || formulas.some(({ linear, signed }) => !linear && !signed);
  const hasCeiling =
    laws.some((law) => law.couple || isCapped(law)) || holdsInPart(solutes) || solutes.donnanBorders.length > 0;
  const isUsed = { ceiling: hasCeiling, floors: hasFloors };
  return (["ceiling", "floors"] as const).filter((kind) => isUsed[kind]);
}

/** An interpolated state misses a fast couple's law by more than the ceiling does. One Newton step corrects that. */
function onTheLaws(assembly: Assembly, state: Linearisation): Float64Array {
  const { x, t, rate, before, solver } = state;
  if (!rate || before || assembly.parts.some(({ timeOrder }) => timeOrder > 0 && timeOrder < 1)) return x;
  const imbalance = state.imbalance?.() ?? imbalanceOf(assembly, x, rate, t);
  solver.solve(imbalance);
  return x.map((value, i) => value - imbalance[i]);
}

/** Defect correction: how far the outputs of one state move when the sizes of the approximations are changed. */
function movesAt(
  regularisation: Regularisation,
  { parts, size }: Assembly,
  { x, t, rate, shift, solver, measures }: Linearisation,
  change: Trial,
): Float64Array {
  const nonlinear = parts.filter(({ linear }) => !linear);
  const [residual, defect, gradient] = [0, 1, 2].map(() => new Float64Array(size));
  addResiduals(nonlinear, x, t, residual);
  const changed = regularisation.during(change, () => {
    addResiduals(nonlinear, x, t, defect);
    return measures.map((measure) => measure(x, t, undefined, rate));
  });
  for (let i = 0; i < size; i++) defect[i] -= residual[i];
  solver.solve(defect);
  const moveOf = (measure: Measure, k: number): number =>
    changed[k] - measure(x, t, gradient.fill(0), rate, shift) - dot(gradient, defect);
  return Float64Array.from(measures, moveOf);
}

/** The largest such move over its scale. What a switch inherits from the state before it is counted with that state. */
function effectAt(regularisation: Regularisation, assembly: Assembly, state: Linearisation, change: Trial): number {
  const { before, scales } = state;
  const inherited = before && movesAt(regularisation, assembly, { ...state, x: before }, change);
  const moves = movesAt(regularisation, assembly, state, change).map((move, k) => move - (inherited?.[k] ?? 0));
  return relativeError(moves, scales);
}

/** What the approximations do to the numbers of a study's last pass. `again` repeats that pass. */
export function effectsOn(
  equations: Equations,
  { cell, regularisation, kinds, goesOn }: Approximated,
  on: Discretisation,
  pass: Pass<unknown>,
  again: () => Pass<unknown>,
): Record<Approximation, number> {
  const effects = { ceiling: 0, floors: 0 };
  const { type } = cell.study;
  if (type === "impedance" || type === "modes" || periodOf(cell)) {
    const { outputs } = regularisation.during({ ceiling: 1 / RECHECK_FACTOR, floors: 1 / RECHECK_FACTOR }, again);
    const { values, scales } = pass.outputs;
    const changes = values.map((value, k) => value - outputs.values[k]);
    for (const kind of kinds) effects[kind] = (STEADY_MARGIN * relativeError(changes, scales)) / kinds.length;
    return effects;
  }
  const assemblies = new Map<string, Assembly>();
  for (const { linearisation } of pass.samples()) {
    if (!linearisation) continue;
    const isOnSwitch = linearisation.before !== undefined || (linearisation.t === 0 && linearisation.shift > 0);
    if (isOnSwitch && goesOn?.(linearisation.t)) continue;
    const regime = linearisation.shift > 0 ? "dynamic" : "steady";
    const assembly = assemblies.get(regime) ?? on.assemble(termsOf(regime));
    assemblies.set(regime, assembly);
    const margin = regime === "steady" ? STEADY_MARGIN : TRANSIENT_MARGIN;
    equations.onSwitch(linearisation.t, () => {
      const state = { ...linearisation, x: onTheLaws(assembly, linearisation) };
      for (const kind of kinds) {
        const effect =
          kind === "ceiling"
            ? effectAt(regularisation, assembly, state, { ceiling: 1 + CEILING_STEP }) * (1 + 1 / CEILING_STEP)
            : effectAt(regularisation, assembly, state, { floorless: true });
        effects[kind] = Math.max(effects[kind], margin * effect);
      }
    });
  }
  return effects;
}

/** The failure of a solve whose approximations cannot be made small enough. */
export function tooSensitive(tolerance: number, reached: number): SolveError {
  return new SolveError(
    `The tolerance of ${tolerance.toExponential()} cannot be reached: the result depends on a concentration at a surface that is lost in the rounding of the bulk, as it is at a limiting current or a transition time. The best error estimate was ${reached.toExponential(1)}. Stay further from the limit, or ask for a looser tolerance.`,
    reached,
  );
}
