import { linearEquation, type Scalar, scalar, type Term, valueAt, weakForm } from "../../forms/terms.ts";
import type { Solutes } from "../species/solutes.ts";
import type { Network } from "../wiring/network.ts";
import { type Compartment, compartmentsOf } from "./compartments.ts";
import { conservedSums, unfeltSpecies } from "./conserved.ts";

/** A sum of species that a steady state leaves undecided, and the leak that holds it. */
export interface HeldSum {
  readonly weights: readonly number[];
  readonly leak: Scalar;
  readonly compartment: Compartment;
  /** It is a product that no rate depends on, so that only the solution shows whether it piles up. */
  readonly fed: boolean;
}

/** `reachesBulk` says that an open boundary holds the concentrations, and with them every sum. */
export function heldSumsOf(solutes: Solutes, network: Network, reachesBulk: boolean): HeldSum[] {
  return compartmentsOf(solutes).flatMap((compartment) => {
    if (compartment.isOpen && reachesBulk) return [];
    const own = { ...solutes.model, boundaries: compartment.boundaries };
    const sums = conservedSums(own, solutes, network);
    const all = [...sums, ...unfeltSpecies(own, solutes, network, sums)];
    return all.map((weights, k) => ({ weights, compartment, fed: k >= sums.length, leak: scalar("amount") }));
  });
}

/** The terms that keep each sum at its bulk value in a steady state, and those that drop it otherwise. */
export function heldSumTerms(
  { fields, solved, species }: Solutes,
  heldSums: readonly HeldSum[],
): { steady: Term[]; dynamic: Term[] } {
  // In an endless plane the sum spreads without limit, and what stays zero is the far level of Σ weight · D · c.
  const steady = heldSums.map(({ weights, leak, compartment: { over, isOpen } }) =>
    weakForm({
      over,
      of: [leak, ...fields],
      linear: true,
      symmetric: true,
      integrand: ({ x, y, value }, residual, jacobian) => {
        for (let f = 0; f < fields.length; f++) {
          const weight = weights[f] * (isOpen ? valueAt(species[solved[f]].diffusivity, x, y) : 1);
          residual[0] += weight * value[f + 1];
          residual[f + 1] = weight * value[0];
          jacobian[f + 1] = jacobian[(f + 1) * (fields.length + 1)] = weight;
        }
      },
    }),
  );
  return { steady, dynamic: heldSums.map(({ leak }) => linearEquation(leak, [[1, leak]])) };
}
