import { thermalVoltage } from "../constants.ts";
import type { CellOutput } from "../piece.ts";
import type { Wired } from "../wiring/wired.ts";
import { isSupplyLimited, reactantsOf } from "./supply-limit.ts";

/** No concentration counts as less than this part of its scale, which is as close to a transition time as a run can come. */
const LEAST_PART = 1e-7;

/**
 * Under an imposed current, a couple's potential follows the logarithm of its reactant at the surface. So an error δc
 * made at any time of a run comes back as (RT/F) δc/c when c is least. That concentration therefore gets a scale small
 * enough to hold the potential to its own. A double layer would carry the current instead, so it needs none.
 */
export class Depletion {
  /** For each electrode, the places among the outputs of its current and of each species' mean concentration on it. */
  private readonly watched: { readonly k: number; readonly current: number; readonly means: number[] }[];
  /** The least that the reactants of a current have been, by their places among the outputs. */
  private readonly least = new Map<number, number>();

  constructor(
    private readonly wired: Wired,
    outputs: readonly CellOutput[],
  ) {
    const { cell, terminals } = wired;
    this.watched = terminals.flatMap(({ name, electrode }, k) => {
      if (cell.study.type !== "transient" || electrode.capacitance || !isSupplyLimited(wired, k)) return [];
      const placeOf = (...keys: string[]): number =>
        outputs.findIndex(({ path }) => ["electrodes", name, ...keys].every((key, depth) => key === path[depth]));
      const means = (cell.transport?.species ?? []).map((species) => placeOf("concentration", species.name));
      return { k, current: placeOf("current"), means };
    });
  }

  add(values: Float64Array): void {
    for (const { k, current, means } of this.watched) {
      const places = (reactantsOf(this.wired.terminals[k].electrode, values[current]) ?? []).map((j) => means[j]);
      // While one of several couples has its reactant, the others' may run out harmlessly.
      const most = Math.max(...places.map((place) => values[place]));
      for (const place of most > 0 ? places : []) this.least.set(place, Math.min(most, this.least.get(place) ?? most));
    }
  }

  /** Lowers the scales of those concentrations, given the span of the potentials. */
  write(scales: Float64Array, span: number): void {
    const factor = Math.max(1, span / thermalVoltage(this.wired.cell.temperature));
    for (const [place, least] of this.least)
      scales[place] = Math.min(scales[place], Math.max(factor * least, LEAST_PART * scales[place]));
  }
}
