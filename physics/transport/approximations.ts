import { SolveError } from "../../base/errors.ts";
import type { Discretisation, Linearisation, Outputs, Pass } from "../../forms/discretisation.ts";
import { dot } from "../../solvers/numerics/dot.ts";
import { type Assembly, addResiduals, imbalanceOf } from "../../solvers/systems/assembly.ts";
import type { CellEquations } from "../cell/equations.ts";
import type { TransportEquations } from "./equations.ts";
import { reactionsOf } from "./solutes.ts";

/** The relative errors that the ceiling on rate constants and the floors under concentrations leave in a result. */
export interface Effects {
  ceiling: number;
  floors: number;
}

/** The part of the tolerance that is kept for them. */
export const APPROXIMATIONS_SHARE = 0.1;

/** An effect is found to first order, and in a transient from one step back in time. These factors cover the rest. */
const STEADY_MARGIN = 1.5;
const TRANSIENT_MARGIN = 3;
/** The ceiling's resistance is raised by this part of itself, to find the slope of the results against it. */
const NUDGE = 0.125;
/** A spectrum or a set of modes is found again with both approximations this much smaller. */
const RESOLVED = 10;
/** Past this many times the rate of transport, a ceiling leaves a couple's current no digits. */
const HIGHEST_CEILING = 1e14;
const LOWEST_FLOORS = 1e-30;

/** Which of the two approximations a cell's equations make. */
export function approximationsOf({ cell, transport }: CellEquations): (keyof Effects)[] {
  if (!transport) return [];
  const rates = reactionsOf(cell).map(({ rate }) => rate);
  const formulas = [
    ...rates.flatMap((rate) => (rate.kind === "coupled" ? rate.current : [])),
    ...transport.model.boundaries.flatMap(({ flux }) => flux.flatMap((given) => given ?? [])),
    ...transport.model.conversions.map(({ rate }) => rate),
  ];
  const hasFloors = transport.solutes.balancing >= 0 || formulas.some(({ linear, signed }) => !linear && !signed);
  return [
    ...(rates.some(({ kind }) => kind === "redox") ? ["ceiling" as const] : []),
    ...(hasFloors ? ["floors" as const] : []),
  ];
}

type Change = Partial<Effects> & { readonly floorless?: boolean };

/** Does some work with other sizes of the approximations, which are given as multiples of the present ones. */
function withSizes<Result>({ solutes }: TransportEquations, change: Change, work: () => Result): Result {
  const { coarseness } = solutes;
  const before = { ...coarseness };
  coarseness.ceiling *= change.ceiling ?? 1;
  coarseness.floors *= change.floors ?? 1;
  solutes.floorless = change.floorless ?? false;
  try {
    return work();
  } finally {
    Object.assign(coarseness, before);
    solutes.floorless = false;
  }
}

/** A state between time steps misses a fast couple's law by more than the ceiling does. This puts it back on the law. */
function onTheLaws(assembly: Assembly, { x, t, rate, before, solver }: Linearisation): Float64Array {
  if (!rate || before || assembly.parts.some(({ timeOrder }) => timeOrder > 0 && timeOrder < 1)) return x;
  const imbalance = imbalanceOf(assembly, x, rate, t);
  solver.solve(imbalance);
  return x.map((value, i) => value - imbalance[i]);
}

/** Defect correction: how far the readings of one state move when the sizes of the approximations are changed. */
function movesAt(
  transport: TransportEquations,
  { parts, size }: Assembly,
  { x, t, rate, shift, solver, measures }: Linearisation,
  change: Change,
): number[] {
  const nonlinear = parts.filter(({ linear }) => !linear);
  const [residual, defect, gradient] = [0, 1, 2].map(() => new Float64Array(size));
  addResiduals(nonlinear, x, t, residual);
  const changed = withSizes(transport, change, () => {
    addResiduals(nonlinear, x, t, defect);
    return measures.map((measure) => measure(x, t, undefined, rate));
  });
  for (let i = 0; i < size; i++) defect[i] -= residual[i];
  solver.solve(defect);
  return measures.map(
    (measure, k) => changed[k] - measure(x, t, gradient.fill(0), rate, shift) - dot(gradient, defect),
  );
}

/** The largest such move over its scale. What a switch inherits from the state before it is counted with that state. */
function effectAt(transport: TransportEquations, assembly: Assembly, state: Linearisation, change: Change): number {
  const { before, scales } = state;
  const inherited = before && movesAt(transport, assembly, { ...state, x: before }, change);
  return movesAt(transport, assembly, state, change).reduce(
    (most, move, k) => Math.max(most, Math.abs(move - (inherited?.[k] ?? 0)) / scales[k] || 0),
    0,
  );
}

function largestChange({ values, scales }: Outputs, other: Outputs): number {
  return values.reduce((most, value, k) => Math.max(most, Math.abs(value - other.values[k]) / scales[k] || 0), 0);
}

/** What the approximations do to the numbers of a study's last pass. `again` repeats that pass. */
export function effectsOn(
  equations: CellEquations,
  transport: TransportEquations,
  on: Discretisation,
  pass: Pass<unknown>,
  again: () => Pass<unknown>,
): Effects {
  const effects = { ceiling: 0, floors: 0 };
  const kinds = approximationsOf(equations);
  const { type } = equations.cell.study;
  if (type === "impedance" || type === "modes") {
    const { outputs } = withSizes(transport, { ceiling: 1 / RESOLVED, floors: 1 / RESOLVED }, again);
    for (const kind of kinds) effects[kind] = (STEADY_MARGIN * largestChange(pass.outputs, outputs)) / kinds.length;
    return effects;
  }
  const assemblies = new Map<string, Assembly>();
  for (const { linearisation } of pass.samples()) {
    if (!linearisation) continue;
    const regime = linearisation.shift > 0 ? "dynamic" : "steady";
    const assembly = assemblies.get(regime) ?? on.assemble(equations.termsOf(regime));
    assemblies.set(regime, assembly);
    const margin = regime === "steady" ? STEADY_MARGIN : TRANSIENT_MARGIN;
    transport.withLawsAt(regime === "dynamic" && linearisation.t === 0 && equations.startsAtRest, () => {
      const state = { ...linearisation, x: onTheLaws(assembly, linearisation) };
      for (const kind of kinds) {
        const effect =
          kind === "ceiling"
            ? effectAt(transport, assembly, state, { ceiling: 1 + NUDGE }) * (1 + 1 / NUDGE)
            : effectAt(transport, assembly, state, { floorless: true });
        effects[kind] = Math.max(effects[kind], margin * effect);
      }
    });
  }
  return effects;
}

/** Makes one approximation smaller by a factor, or as much as rounding allows. False if it was that small already. */
export function tighten({ solutes }: TransportEquations, kind: keyof Effects, factor: number): boolean {
  const { coarseness, ceiling, pace } = solutes;
  const least = kind === "ceiling" ? ceiling / (HIGHEST_CEILING * pace) : LOWEST_FLOORS;
  if (coarseness[kind] <= least) return false;
  coarseness[kind] = Math.max(least, coarseness[kind] / factor);
  return true;
}

/** The failure of a solve whose approximations cannot be made small enough. */
export function tooSensitive(tolerance: number, reached: number): SolveError {
  return new SolveError(
    `The tolerance of ${tolerance.toExponential()} cannot be reached: the result depends on a concentration at a surface that is lost in the rounding of the bulk, as it is at a limiting current or a transition time. The best error estimate was ${reached.toExponential(1)}. Stay further from the limit, or ask for a looser tolerance.`,
    reached,
  );
}
