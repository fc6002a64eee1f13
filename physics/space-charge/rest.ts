import { integralOf, multipleOf } from "../../forms/quantities.ts";
import { during, type Field, startIn, type Term, valueAt, weakForm } from "../../forms/terms.ts";
import type { Settling } from "../../studies/physics.ts";
import { FARADAY } from "../constants.ts";
import type { CellPhysics } from "../piece.ts";
import type { Solutes } from "../species/solutes.ts";
import { Surface } from "../surface.ts";
import type { Charges } from "./charges.ts";
import { checkUniformStart } from "./checks.ts";

/** Draws each species toward Boltzmann's distribution at some rate, and puts the charge that this takes into φ's balance. */
function towardBulk(solutes: Solutes, potential: Field, bulkPotential: number, rate: number): Term {
  const { fields, solved, species, thermal } = solutes;
  const n = 1 + fields.length;
  const density = n - 1;
  return weakForm({
    over: "everywhere",
    of: [potential, ...fields],
    integrand({ value, level, deviation }, residual, jacobian) {
      const drop = (level[0] - bulkPotential + deviation[0]) / thermal;
      residual[0] = rate * value[density];
      jacobian[density] = rate;
      for (let k = 0; k < species.length; k++) {
        const { charge, bulk } = species[k];
        const excess = rate * bulk * Math.expm1(-charge * drop);
        const slope = (charge * (excess + rate * bulk)) / thermal;
        residual[0] -= FARADAY * charge * excess;
        jacobian[0] += FARADAY * charge * slope;
        const row = 1 + solved.indexOf(k);
        if (row === 0) continue;
        residual[row] = rate * value[row] - excess;
        jacobian[row * n] = slope;
        jacobian[row * n + row] = rate;
      }
    },
  });
}

/**
 * A charged surface cannot face a uniform solution. So a run from rest starts with its diffuse layers in equilibrium with
 * the bulk. `own` are the fluxes and Poisson's equation, and `start` is the uniform state. This is undefined if nothing
 * is charged in that state.
 */
export function restOf(
  solutes: Solutes,
  charges: Charges,
  potential: Field,
  own: readonly Term[],
  { start }: Pick<CellPhysics, "start">,
): { terms: Term[]; settling: Settling } | undefined {
  const { cell, species, thermal } = solutes;
  const bulkPotential = startIn(start?.get(potential) ?? 0, 0);
  const charged = charges.layers.filter(({ metal }) => startIn(start?.get(metal) ?? 0, 0) !== bulkPotential);
  if (charged.length === 0 && !charges.hasImmobile) return undefined;
  checkUniformStart(solutes);
  const surfaces = [...charged, ...charges.walls].map(({ name }) => new Surface(cell, name));
  const [point = [0, 0] as const] = surfaces.map((surface) => surface.point);
  const fastest = Math.max(...species.map(({ diffusivity }) => valueAt(diffusivity, ...point)));
  const pull = towardBulk(solutes, potential, bulkPotential, fastest / charges.screening.length() ** 2);
  const means = surfaces.map(({ name, area }) => multipleOf(1 / (area * thermal), potential, { edges: name }));
  const most = Math.max(...charges.fixed.map(Math.abs));
  const volume = { regions: (k: number) => charges.fixed[k] !== 0 };
  return {
    terms: during(["rest"], [...own, pull]),
    settling: {
      watched: means,
      // The counter-ions in the regions with a fixed charge are held to their own amount.
      relative: most > 0 ? [integralOf(solutes.fields[solutes.solved.length], volume)] : [],
      without(work) {
        charges.isOff = true;
        try {
          return work();
        } finally {
          charges.isOff = false;
        }
      },
    },
  };
}
