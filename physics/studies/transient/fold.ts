import { SolveError } from "../../../base/errors.ts";
import { formatQuantity } from "../../../base/format.ts";
import type { Discretisation } from "../../../forms/discretisation.ts";
import { weightedNorm } from "../../../solvers/nonlinear/newton.ts";
import type { Moment } from "../../../solvers/response/jump.ts";
import type { Reduction } from "../../../solvers/systems/assembly.ts";
import type { CellEquations } from "../../cell/equations.ts";
import type { Exchange } from "../../cell/exchange.ts";

/** How far ahead of a stalled state the laws are read, in units of RT/F. */
const AHEAD = 0.05;

/** Laws that only rise leave one state at each moment. A formula or a table may fall, and then only a capacitance picks one. */
function mayFall({ surface: { capacitance, reactions } }: Exchange): boolean {
  return !capacitance && reactions.some(({ rate }) => rate.kind === "function" || rate.kind === "coupled");
}

export function mayFold({ exchanges }: CellEquations): boolean {
  return exchanges.some(mayFall);
}

/** Throws if time steps have stalled because the state that the cell has followed comes to an end. */
export function checkFold(
  { exchanges }: CellEquations,
  on: Discretisation,
  system: Reduction,
  { x, rate }: Moment,
  t: number,
): void {
  // A measured curve may begin to fall at a corner, which the state has not quite reached.
  const reach = AHEAD / weightedNorm(system.weights, rate);
  const ahead = system.extend(x.map((value, i) => value + (reach * rate[i] || 0)));
  const falls = exchanges.find((exchange) => mayFall(exchange) && on.measure(exchange.fallingArea())(ahead, t) > 0);
  if (!falls) return;
  throw new SolveError(
    `At t = ${formatQuantity(t, "s")} the cell reaches a fold: the current at "${falls.surface.reactions[0].path[1]}" falls as its potential rises, and the state that it has followed ends there, so it must jump to another. Give it a capacitance, such as 20 uF/cm2, which carries it across.`,
  );
}
