import { during } from "../../forms/terms.ts";
import { startsAtRest } from "../drives.ts";
import { anyVaries, type Cell, type Interface } from "../model.ts";
import type { CellPhysics, Maker } from "../piece.ts";
import { solutesOf } from "../species/solutes.ts";
import type { Conditions, Exchange } from "./exchange.ts";
import { checkFold, mayFall } from "./fold.ts";
import { overdriveWarnings } from "./overdrive.ts";
import { rangeWarnings } from "./warnings.ts";

/** In F/m². Marched to rest with this on every reacting surface, a cell finds a state that Newton's method misses. */
const MADE_UP_CAPACITANCE = { value: 0.2, alpha: 1 };

/**
 * What electrodes, interfaces and porous regions have in common: current crosses from a metal into the solution. `surfaces` is
 * what the case says of them, the ideal ones too.
 */
export function exchangePhysics(
  cell: Cell,
  exchanges: readonly Exchange[],
  surfaces: readonly Interface[],
): Required<Pick<CellPhysics, "varies" | "inTime" | "terms" | "checkStates">> {
  const varies = surfaces.some((surface) => {
    const { capacitance = {}, reactions } = surface;
    return anyVaries([surface, capacitance, ...reactions, ...reactions.map(({ rate }) => rate)]);
  });
  // The problem's start is uniform, but a rest potential that varies along a surface charges it unevenly.
  const isUneven = varies && startsAtRest(cell);
  return {
    varies,
    inTime: {
      hasBranches: exchanges.some(mayFall),
      explainStall: (on, ahead, t) => checkFold(exchanges, on, ahead, t),
    },
    terms: () =>
      exchanges.flatMap((exchange) => [
        ...exchange.reaction(),
        ...exchange.storage(),
        ...during(["relaxed"], exchange.blocks ? [] : exchange.storage(MADE_UP_CAPACITANCE)),
        ...during(["initial"], exchange.blocks || !isUneven ? [] : exchange.restCharge()),
      ]),
    checkStates(on, states, before) {
      const all = before ? [before, ...states] : states;
      if (all.length === 0) return [];
      return [rangeWarnings, overdriveWarnings].flatMap((warnings) => warnings(cell, exchanges, on, all));
    },
  };
}

export const conditionsOf: Maker<Conditions> = ({ temperature }, need) => ({ temperature, solutes: need(solutesOf) });
