import { SolveError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import { during } from "../../forms/terms.ts";
import { startsAtRest } from "../drives.ts";
import { localThermalVoltage } from "../local/thermal.ts";
import { anyVaries, type Cell, type Interface } from "../model.ts";
import type { CellPhysics, Maker } from "../piece.ts";
import { solutesOf, stateOf } from "../species/solutes.ts";
import type { Conditions, Exchange } from "./exchange.ts";
import { lawOf } from "./laws/index.ts";
import { overdriveWarnings, rangeWarnings } from "./warnings.ts";

/** How far ahead of a stalled state the laws are read, in units of RT/F. */
const LOOK_AHEAD = 0.05;

/** Rising laws give a unique state. A law that may fall can give several, unless a capacitance keeps E − φ continuous. */
function mayFall({ surface: { capacitance, reactions } }: Exchange): boolean {
  return !capacitance && reactions.some((reaction) => lawOf(reaction).mayFall);
}

/** Throws if time steps have stalled because the state that the cell has followed comes to an end. */
function checkFold(
  exchanges: readonly Exchange[],
  on: Discretisation,
  ahead: (distance: number) => Float64Array,
  t: number,
): undefined {
  // A measured curve may begin to fall at a corner, which the state has not quite reached.
  const x = ahead(LOOK_AHEAD);
  const falls = exchanges.find((exchange) => mayFall(exchange) && on.measure(exchange.fallingArea())(x, t) > 0);
  if (!falls) return undefined;
  throw new SolveError(
    `At t = ${formatQuantity(t, "s")} the cell reaches a fold: the current at "${falls.surface.reactions[0].path[1]}" falls as its potential rises, and the state that it has followed ends there, so it must jump to another. Give it a capacitance, such as 20 uF/cm2, which carries it across.`,
  );
}

/** In F/m². If Newton's method fails, every reacting surface is given this, and pseudo-time steps lead to the steady state. */
const PSEUDO_CAPACITANCE = { value: 0.2, alpha: 1 };

/**
 * What electrodes, interfaces and porous regions have in common: current crosses from a metal into the solution. `surfaces` is
 * what the case says of them, the ideal ones too.
 */
export function exchangePhysics(
  cell: Cell,
  exchanges: readonly Exchange[],
  surfaces: readonly Interface[],
): Required<Pick<CellPhysics, "varies" | "isMonotone" | "storesAcross" | "inTime" | "terms" | "checkStates">> {
  const varies = surfaces.some((surface) => {
    const { capacitance = {}, reactions } = surface;
    return anyVaries([surface, capacitance, ...reactions, ...reactions.map(({ rate }) => rate)]);
  });
  // The problem's start is uniform on each conductor. That is not its rest if a rest potential varies along a surface, or
  // differs between the porous regions or the interfaces that may share the conductor.
  const inner = exchanges.filter(({ surface }) => !cell.electrodes.some((electrode) => electrode === surface));
  const startsUnevenly = cell.transport?.media || cell.transport?.species.some(({ initial }) => initial !== undefined);
  const isUneven =
    startsAtRest(cell) &&
    !cell.spaceCharge &&
    (varies || startsUnevenly || new Set(inner.map((each) => each.rest(0, 0))).size > 1);
  return {
    varies,
    isMonotone: surfaces.every(({ reactions }) => reactions.every((reaction) => !lawOf(reaction).mayFall)),
    storesAcross: exchanges.some(({ film }) => film),
    inTime: {
      hasBranches: exchanges.some(mayFall),
      explainStall: (on, ahead, t) => checkFold(exchanges, on, ahead, t),
    },
    terms: () =>
      exchanges.flatMap((exchange) => {
        const terms = [
          ...exchange.reaction(),
          ...exchange.storage(),
          ...during(["relaxed"], exchange.blocks ? [] : exchange.storage(PSEUDO_CAPACITANCE)),
          ...during(["initial"], isUneven ? exchange.restCharge() : []),
        ];
        return exchange.film?.around(terms) ?? terms;
      }),
    checkStates(on, states, before) {
      const all = before ? [before, ...states] : states;
      if (all.length === 0) return [];
      return [rangeWarnings, overdriveWarnings].flatMap((warnings) => warnings(cell, exchanges, on, all));
    },
  };
}

export const conditionsOf: Maker<Conditions> = (cell, need) => ({
  thermal: localThermalVoltage(cell),
  state: need(stateOf),
  solutes: need(solutesOf),
});
