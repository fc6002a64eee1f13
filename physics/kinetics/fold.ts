import { SolveError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import type { Exchange } from "./exchange.ts";
import { lawOf } from "./laws/index.ts";

/** How far ahead of a stalled state the laws are read, in units of RT/F. */
const AHEAD = 0.05;

/** Laws that only rise leave one state at each moment. A formula or a table may fall, and then only a capacitance picks one. */
export function mayFall({ surface: { capacitance, reactions } }: Exchange): boolean {
  return !capacitance && reactions.some((reaction) => lawOf(reaction).mayFall);
}

/** Throws if time steps have stalled because the state that the cell has followed comes to an end. */
export function checkFold(
  exchanges: readonly Exchange[],
  on: Discretisation,
  ahead: (distance: number) => Float64Array,
  t: number,
): undefined {
  // A measured curve may begin to fall at a corner, which the state has not quite reached.
  const x = ahead(AHEAD);
  const falls = exchanges.find((exchange) => mayFall(exchange) && on.measure(exchange.fallingArea())(x, t) > 0);
  if (!falls) return undefined;
  throw new SolveError(
    `At t = ${formatQuantity(t, "s")} the cell reaches a fold: the current at "${falls.surface.reactions[0].path[1]}" falls as its potential rises, and the state that it has followed ends there, so it must jump to another. Give it a capacitance, such as 20 uF/cm2, which carries it across.`,
  );
}
