import { during, type Field, field, linearEquation, type Term, weakForm } from "../../forms/terms.ts";
import { FARADAY } from "../constants.ts";
import type { Solutes } from "../species/solutes.ts";
import type { HeldSum } from "../transport/held-sums.ts";
import type { Gauges } from "../wiring/gauge.ts";
import type { Wired } from "../wiring/wired.ts";
import type { Charges } from "./charges.ts";
import { cornerHints } from "./fluxes.ts";
import { displacement, immobileCharges } from "./poisson.ts";

/** A reaction that charges a Stern layer takes ions from the solution, so that charge is part of a conserved sum. */
function sternParts({ network }: Wired, { leak, chargeWeight }: HeldSum): Term[] {
  return network.crossings.flatMap(({ ends, exchange, over }) => {
    const weight = chargeWeight(ends[0]) - chargeWeight(ends[1]);
    return exchange?.surface.capacitance && weight !== 0 ? exchange.charge(leak, weight / FARADAY, over) : [];
  });
}

/** Adds factor · Σ weight · (c − bulk) to the equation of an unknown, for ions in equilibrium with the bulk at a potential. */
function boltzmannSum(
  { species, thermal }: Solutes,
  form: Pick<Parameters<typeof weakForm>[0], "over" | "of">,
  weightOf: (species: number) => number,
): Term {
  const weights = species.map(({ bulk }, k) => bulk * weightOf(k));
  return weakForm({
    ...form,
    integrand({ value }, residual, jacobian) {
      for (let k = 0; k < species.length; k++) {
        const excess = weights[k] * Math.expm1((-species[k].charge * value[1]) / thermal);
        residual[0] += excess;
        jacobian[1] -= (species[k].charge * (excess + weights[k])) / thermal;
      }
    },
  });
}

/**
 * What a steady state must add to the amounts that a closed cell keeps. Charged walls and regions bring their counter-ions
 * along: the cell holds what it would in equilibrium with the bulk. That takes one more field, which obeys the
 * Poisson–Boltzmann equation.
 */
export function conservedAmounts(
  solutes: Solutes,
  charges: Charges,
  wired: Wired,
  sums: readonly HeldSum[],
  { pins }: Gauges,
): Term[] {
  const { cell, species, solved, thermal } = solutes;
  const closed = sums.filter(({ compartment }) => !compartment.isOpen);
  const stern = closed.flatMap((sum) => sternParts(wired, sum));
  const isScreened = closed.some(({ weights }) => weights.some((weight, f) => weight && species[solved[f]].charge));
  const isRead = !wired.startsAtRest || pins.length > 0;
  if (!isScreened || !isRead || !charges.hasImmobile) return during(["steady", "relaxed"], stern);
  const cuts = cell.electrodes.map(({ name }) => name);
  const potential: Field = field("potential at equilibrium", { cuts, scale: thermal });
  const amounts = closed.map(({ leak, weights, compartment: { over } }) =>
    boltzmannSum(solutes, { over, of: [leak, potential] }, (k) => -(weights[solved.indexOf(k)] ?? 0)),
  );
  const own = [
    displacement(cell, potential, potential, -1),
    ...immobileCharges(charges, potential, -1),
    boltzmannSum(solutes, { over: "everywhere", of: [potential, potential] }, (k) => -FARADAY * species[k].charge),
  ];
  return [
    ...cornerHints([potential]),
    ...own,
    ...during(["rest"], wired.startsAtRest ? own : []),
    ...during(["steady", "relaxed"], [...stern, ...amounts]),
    // Where no electrode fixes the potential, it counts from that of the bulk.
    ...pins.map(({ leak, point }) => linearEquation(leak, [[-1, potential]], 0, { point })),
  ];
}
