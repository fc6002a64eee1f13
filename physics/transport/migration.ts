import { derivative, type Field, valueAt, type WeakForm, weakForm } from "../../forms/terms.ts";
import { FARADAY, GAS_CONSTANT } from "../constants.ts";
import type { Property } from "../model.ts";
import type { Species } from "./model.ts";
import type { Solutes } from "./solutes.ts";

/** F²/RT Σ z² D c of the bulk. */
export function bulkConductivity(species: readonly Species[], temperature: number): Property {
  const at = (x: number, y: number): number =>
    species.reduce((sum, { charge, diffusivity, bulk }) => sum + charge ** 2 * valueAt(diffusivity, x, y) * bulk, 0) *
    (FARADAY ** 2 / (GAS_CONSTANT * temperature));
  return species.every(({ diffusivity }) => typeof diffusivity === "number") ? at(0, 0) : at;
}

/**
 * Nernst–Planck with electroneutrality, less the bulk's own conduction and plain diffusion, which are linear. Each ion
 * drifts by −zDc∇φ F/RT, and the current is −κ(c)∇φ − F Σ zD∇c. The operands are ∇φ, then each field and its gradient.
 */
export function migration(solutes: Solutes, potential: Field, thermal: number): WeakForm {
  const { fields, solved, species } = solutes;
  const other = species[solutes.balancing];
  const withGradient = (of: Field) => [derivative(of, "x"), derivative(of, "y")];
  const of = [...withGradient(potential), ...fields.flatMap((each) => [each, ...withGradient(each)])];
  const n = of.length;
  return weakForm({
    over: "everywhere",
    of,
    integrand({ x, y, value }, residual, jacobian) {
      const otherDiffusivity = valueAt(other.diffusivity, x, y);
      for (let f = 0, u = 2; f < fields.length; f++, u += 3) {
        const { charge, bulk } = species[solved[f]];
        const diffusivity = valueAt(species[solved[f]].diffusivity, x, y);
        const mobility = (charge * diffusivity) / thermal;
        const conducts = (FARADAY * charge * (charge * diffusivity - other.charge * otherDiffusivity)) / thermal;
        const separates = FARADAY * charge * (diffusivity - otherDiffusivity);
        for (let axis = 0; axis < 2; axis++) {
          const row = u + 1 + axis;
          residual[row] = mobility * (bulk + value[u]) * value[axis];
          jacobian[row * n + axis] = mobility * (bulk + value[u]);
          jacobian[row * n + u] = mobility * value[axis];
          residual[axis] += conducts * value[u] * value[axis] + separates * value[row];
          jacobian[axis * n + axis] += conducts * value[u];
          jacobian[axis * n + u] = conducts * value[axis];
          jacobian[axis * n + row] = separates;
        }
      }
    },
  });
}
