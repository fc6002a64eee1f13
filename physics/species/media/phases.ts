import { greatest } from "d3-array";
import { InputError } from "../../../base/errors.ts";
import type { Coefficient } from "../../../forms/terms.ts";
import { FARADAY } from "../../constants.ts";
import { type Cell, makersOf } from "../../model.ts";
import { screenedSign } from "../../space-charge/counter-ion.ts";
import type { Components } from "../equilibria/components.ts";
import type { Transport } from "../model.ts";
import { effectiveDiffusivities, enrichmentsOf, type Medium } from "./model.ts";
import { differInIons, wetRegionsOf } from "./places.ts";

/** An ion that takes part in no equilibrium is the cheapest to balance the charge, if it has this share of it. */
const LEAST_INERT_SHARE = 0.01;
/** In a membrane, an ion with less than this share of the fixed charge does not balance it. */
const LEAST_CO_ION_SHARE = 1e-6;

/** How the concentrations in one medium follow from the fields: c = rest + factor · field, without equilibria. */
export interface Phase {
  readonly medium: Medium;
  /** By species: the concentration in equilibrium with the bulk, and its ratio to the bulk's. */
  readonly rest: Float64Array;
  readonly enrichments: readonly number[];
  /** By species, D ε/τ. */
  readonly diffusivities: readonly Coefficient[];
  /** The primary species whose amount electroneutrality decides here, or −1. */
  readonly balancing: number;
  /** By species. It is the partition for one whose field is continuous, 1 for one whose field jumps, and 0 for one that is kept out. */
  readonly factors: Float64Array;
  /** By field: the factor of its species, or 0 if the field has no unknowns here. */
  readonly weights: Float64Array;
  /** By field, how much of it the balancing ion holds. With space charge, the last field is the charge density. */
  readonly shares: Float64Array;
}

/**
 * The component whose amount electroneutrality decides in each of some media. That is the most plentiful ion that no surface
 * makes or takes, and if possible the same one in all. Under equilibria, one that electrodes do make or take will also
 * serve, since their laws conserve charge. So it will in a medium that has no other, such as an ideal membrane.
 */
export function balancingIons(
  cell: Cell,
  { species, boundaries }: Transport,
  components: Components,
  media: readonly Medium[],
): number[] {
  if (species.every(({ charge }) => charge === 0) || components.primaries.length === 0) return media.map(() => -1);
  const reactions = makersOf(cell);
  const isSelective = media.some(({ fixedCharge, partitions }) => fixedCharge !== 0 || partitions.includes(0));
  const screened = screenedSign(cell);
  const preference = (charge: number): number => (charge * screened < 0 ? 2 : 1);
  const weight = (k: number): number => {
    const { charge, bulk } = species[k];
    const counts = components.countsOf(k);
    const isFed = boundaries.some(({ flux }) => flux.some((given, j) => given && counts[j] && species[j].charge));
    if (isFed || charge === 0) return -2;
    if (components.groupOf(k)) return LEAST_INERT_SHARE * Math.abs(charge) * bulk;
    return reactions.some(({ produces }) => produces?.[k]) ? -1 : Math.abs(charge) * bulk * preference(charge);
  };
  const ranked = components.primaries
    .filter((k) => weight(k) >= (isSelective ? -1 : 0))
    .sort((a, b) => weight(b) - weight(a) || a - b);
  const common = ranked.find((k) => weight(k) >= 0 && media.every(({ partitions }) => partitions[k] > 0));
  const holders = boundaries
    .filter(({ concentration }) => concentration.some((held, k) => held !== undefined && species[k].charge !== 0))
    .map(({ name }) => (isSelective ? wetRegionsOf(cell, { edges: name }) : []));
  // An edge that runs along several media needs the same fields in all.
  const mayDiffer =
    !cell.spaceCharge && holders.every((regions) => regions.every((region) => !differInIons(cell, region, regions[0])));
  return media.map((medium, region) => {
    const best = common ?? ranked.find((k) => medium.partitions[k] > 0);
    if (best !== undefined && medium.fixedCharge !== 0 && mayDiffer) {
      // A scarce co-ion would be the small difference of the others, so the counter-ion takes its place.
      const enrichments = enrichmentsOf(medium, species);
      const share = (k: number): number =>
        Math.abs((species[k].charge * species[k].bulk * enrichments[k]) / medium.fixedCharge);
      const isHeld = holders.some(([first]) => first !== undefined && !differInIons(cell, first, region));
      if (isHeld || share(best) < LEAST_CO_ION_SHARE) return greatest(ranked, share) ?? best;
    }
    if (best !== undefined) return best;
    throw new InputError(
      "Every ion here reacts at a surface. Add the counter-ion that does not, with its charge and bulk.",
      ["species"],
    );
  });
}

/** `solved` are the primary species of the fields. */
export function phaseOf(
  cell: Cell,
  { species }: Transport,
  medium: Medium,
  balancing: number,
  solved: readonly number[],
): Phase {
  const enrichments = enrichmentsOf(medium, species);
  const factors = Float64Array.from(medium.partitions, (partition, k) =>
    balancing >= 0 && species[k].charge !== 0 ? Math.sign(partition) : partition,
  );
  const weights = Float64Array.from(solved, (k) => (k === balancing ? 0 : factors[k]));
  const shares = weights.map((weight, f) =>
    balancing < 0 || weight === 0 ? 0 : -species[solved[f]].charge / species[balancing].charge,
  );
  return {
    medium,
    rest: Float64Array.from(species, ({ bulk }, k) => bulk * enrichments[k]),
    enrichments,
    diffusivities: effectiveDiffusivities(medium),
    balancing,
    factors,
    weights,
    shares: cell.spaceCharge ? Float64Array.of(...shares, 1 / (FARADAY * species[balancing].charge)) : shares,
  };
}
