import type { Discretisation } from "../../forms/discretisation.ts";
import type { Term } from "../../forms/terms.ts";
import { during } from "../../forms/terms.ts";
import type { InTime } from "../../studies/physics.ts";
import { startsAtRest } from "../drives.ts";
import type { Cell, Interface } from "../model.ts";
import { anyVaries } from "../model.ts";
import type { CellOutput, CellPhysics, Maker } from "../piece.ts";
import { solutesOf } from "../species/solutes.ts";
import type { Conditions, Exchange } from "./exchange.ts";
import { foldsOf } from "./fold.ts";
import { overdriveWarnings } from "./overdrive.ts";
import { rangeWarnings } from "./warnings.ts";

/** In F/m². Marched to rest with this on every reacting surface, a cell finds a state that Newton's method misses. */
const MADE_UP_CAPACITANCE = { value: 0.2, alpha: 1 };

/** What electrodes, interfaces and porous regions have in common: current crosses from a metal into the solution. */
export class Exchanges implements CellPhysics {
  readonly varies: boolean;
  readonly inTime: InTime<CellOutput>;

  constructor(
    protected readonly cell: Cell,
    readonly exchanges: readonly Exchange[],
    /** What the case says of their surfaces, the ideal ones too. */
    surfaces: readonly Interface[],
  ) {
    this.varies = surfaces.some((surface) => {
      const { capacitance = {}, reactions } = surface;
      return anyVaries([surface, capacitance, ...reactions, ...reactions.map(({ rate }) => rate)]);
    });
    this.inTime = foldsOf(exchanges);
  }

  terms(): Term[] {
    // The problem's start is uniform, but a rest potential that varies along a surface charges it unevenly.
    const isUneven = this.varies && startsAtRest(this.cell);
    return this.exchanges.flatMap((exchange) => [
      ...exchange.reaction(),
      ...exchange.storage(),
      ...during(["relaxed"], exchange.blocks ? [] : exchange.storage(MADE_UP_CAPACITANCE)),
      ...during(["initial"], exchange.blocks || !isUneven ? [] : exchange.restCharge()),
    ]);
  }

  checkStates(on: Discretisation, states: readonly Float64Array[], before?: Float64Array): string[] {
    const all = before ? [before, ...states] : states;
    if (all.length === 0) return [];
    return [rangeWarnings, overdriveWarnings].flatMap((warnings) => warnings(this.cell, this.exchanges, on, all));
  }
}

export const conditionsOf: Maker<Conditions> = ({ temperature }, need) => ({ temperature, solutes: need(solutesOf) });
