import type { Measure } from "../../forms/discretisation.ts";
import { lawOf } from "../kinetics/laws/index.ts";
import { reactionsOf } from "../model.ts";
import type { CellOutput } from "../piece.ts";
import { moietiesOf } from "../species/moieties.ts";
import type { Solutes } from "../species/solutes.ts";

/** The species whose concentration gives the pH. */
export const PROTON = "H";
/** A concentration is the bulk plus a departure, and their sum is uncertain by this part of either. */
const SUM_ROUNDING = 1e-14;
/** Protons that can run out keep their relative accuracy down to this part of their bulk. */
const LEAST_PROTON_SHARE = 1e-2;

/** A species that equilibria keep needs no floor, so this one is far below any that matters. */
const LEAST_CONCENTRATION = 1e-100;

/** asinh(c/floor). Its error is the relative error of a concentration above the floor, and it is smooth through zero. */
function logarithmOf(measure: Measure, floor: number, size: number): Measure {
  let own: Float64Array | undefined;
  return (x, t, gradient, rate, shift) => {
    if (!gradient) return Math.asinh(measure(x, t, undefined, rate, shift) / floor);
    own ??= new Float64Array(size);
    const value = measure(x, t, own.fill(0), rate, shift);
    const slope = 1 / Math.hypot(value, floor);
    for (let i = 0; i < size; i++) gradient[i] += slope * own[i];
    return Math.asinh(value / floor);
  };
}

/**
 * The species that are reported with relative accuracy, however scarce they are: those that reversible reactions never
 * let run out, as they do not H and OH in water, and H wherever it gives a pH.
 */
export class Traces {
  /** Whether the reactions in the solution keep each species from running out. */
  readonly isKept: readonly boolean[];
  /** For each species, the concentration below which its accuracy is absolute. It is infinite for most. */
  readonly floors: readonly number[];

  constructor(private readonly solutes: Solutes) {
    const { cell, model, species, scales, components } = solutes;
    const reversible = [...model.homogeneous.filter((each) => each.reversible), ...(model.equilibria ?? [])];
    const moieties = moietiesOf(
      reversible.map(({ produces }) => produces),
      species.length,
    );
    const isExact = (k: number): boolean => components.moietiesOf(k).length === 0;
    // A fast couple empties the solution at its surface, however fast the reaction that refills it.
    const emptied = reactionsOf(cell)
      .map(lawOf)
      .flatMap((law) => (law.couple && law.species) || []);
    this.isKept = species.map(
      (_, k) => isExact(k) || (!emptied.includes(k) && moieties.every((moiety) => moiety[k] === 0)),
    );
    this.floors = species.map(({ name, bulk }, k) => {
      if (isExact(k)) return LEAST_CONCENTRATION;
      if (this.isKept[k]) return (SUM_ROUNDING / cell.tolerance) * scales[k];
      return name === PROTON && bulk > 0 ? LEAST_PROTON_SHARE * bulk : Number.POSITIVE_INFINITY;
    });
  }

  /** The scale that gives a concentration its relative accuracy. */
  scaleOf(k: number, concentration: number): number {
    return Math.hypot(concentration, this.floors[k]);
  }

  /** An output has one scale for a whole run, so a transient also follows the logarithm of each such concentration. */
  logarithms(outputs: readonly CellOutput[]): CellOutput[] {
    if (this.solutes.cell.study.type !== "transient") return [];
    return outputs.flatMap(({ kind, species = 0, bind }): CellOutput[] => {
      const floor = this.floors[species];
      if (kind !== "concentration" || !Number.isFinite(floor)) return [];
      const logarithm: CellOutput["bind"] = (on, abrupt) => logarithmOf(bind(on, abrupt), floor, on.size);
      return [{ path: [], kind: "logarithm", role: "state", local: true, curved: true, bind: logarithm }];
    });
  }
}
