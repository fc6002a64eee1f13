import type { Species } from "../model.ts";
import { enrichmentsOf, type Medium } from "./model.ts";

type Charged = Pick<Medium, "partitions" | "fixedCharge">;

/** A net charge below this part of the charges that make it up is their rounding. */
const ROUNDING = 1e-9;
/** In units of RT/F. No step is this large, and exponentials of it are still finite. */
const LARGEST_STEP = 100;
const MOST_STEPS = 200;

/** Whether some concentrations balance the fixed charge of a medium. The species that it keeps out do not count. */
export function isNeutralIn(
  { partitions, fixedCharge }: Charged,
  species: readonly Species[],
  concentrations: ArrayLike<number>,
  slack = ROUNDING,
): boolean {
  let [net, gross] = [fixedCharge, Math.abs(fixedCharge)];
  for (let k = 0; k < species.length; k++) {
    const charge = partitions[k] && species[k].charge * concentrations[k];
    net += charge;
    gross += Math.abs(charge);
  }
  return Math.abs(net) <= slack * gross;
}

/**
 * Donnan's potential ψ of a medium against a free solution, in units of RT/F: the root of Σ z K c exp(−zψ) + X = 0. It is
 * NaN if the medium would hold charges of one sign only. The logarithm of the ratio of the positive charges to the negative
 * ones is nearly straight in ψ, so Newton's method is applied to that, within a bracket.
 */
export function donnanPotential(medium: Charged, species: readonly Species[], outside: ArrayLike<number>): number {
  const { partitions, fixedCharge } = medium;
  const dissolved = partitions.map((partition, k) => partition * outside[k]);
  if (isNeutralIn(medium, species, dissolved)) return 0;
  let [low, high, potential] = [-LARGEST_STEP, LARGEST_STEP, 0];
  for (let step = 0; step < MOST_STEPS; step++) {
    const charges = [Math.max(0, fixedCharge), Math.max(0, -fixedCharge)];
    const slopes = [0, 0];
    for (const [k, { charge }] of species.entries()) {
      const amount = Math.abs(charge) * dissolved[k] * Math.exp(-charge * potential);
      charges[Number(charge < 0)] += amount;
      slopes[Number(charge < 0)] += Math.abs(charge) * amount;
    }
    if (charges.includes(0)) return Number.NaN;
    const excess = Math.log(charges[0] / charges[1]);
    const next = potential + excess / (slopes[0] / charges[0] + slopes[1] / charges[1]);
    if (Math.abs(excess) < 1e-10) return next;
    if (excess > 0) low = potential;
    else high = potential;
    potential = next > low && next < high ? next : (low + high) / 2;
  }
  return Number.NaN;
}

/** The ions' concentrations in a medium that is in equilibrium with a free solution, and its Donnan potential. The other species keep theirs. */
export function takenUp(
  medium: Charged,
  species: readonly Species[],
  outside: ArrayLike<number>,
): { concentrations: number[]; donnan: number } {
  const donnan = donnanPotential(medium, species, outside);
  const enrichments = enrichmentsOf({ partitions: medium.partitions, donnan }, species);
  return { concentrations: species.map(({ charge }, k) => outside[k] * (charge === 0 ? 1 : enrichments[k])), donnan };
}
