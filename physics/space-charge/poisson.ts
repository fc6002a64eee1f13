import {
  derivative,
  type Field,
  type Operand,
  type Site,
  type Support,
  type Term,
  valueAt,
  weakForm,
} from "../../forms/terms.ts";
import { VACUUM_PERMITTIVITY } from "../constants.ts";
import type { Cell } from "../model.ts";
import type { Charges, SternLayer } from "./charges.ts";

/** Adds factor · (the charge of the walls and of the regions) to the equation of a field. */
export function immobileCharges({ walls, fixed, share }: Charges, row: Field, factor: number): Term[] {
  const source = (over: Support, chargeAt: (at: Site) => number): Term =>
    weakForm({
      over,
      of: [row],
      integrand(at, residual) {
        residual[0] = factor * share() * chargeAt(at);
      },
    });
  return [
    ...walls.map(({ name, charge }) => source({ edges: name }, ({ x, y }) => valueAt(charge, x, y))),
    ...(fixed.some(Boolean) ? [source({ regions: (k) => fixed[k] !== 0 }, ({ region }) => fixed[region])] : []),
  ];
}

/** Adds −factor · ∫ ε∇φ·∇v to the equation of a field. */
export function displacement({ materials }: Cell, row: Field, potential: Field, factor: number): Term {
  const gradientOf = (of: Field): Operand[] => [derivative(of, "x"), derivative(of, "y")];
  return weakForm({
    over: "everywhere",
    of: [...gradientOf(row), ...gradientOf(potential)],
    linear: true,
    integrand({ x, y, region, value }, residual, jacobian) {
      const weight = -factor * VACUUM_PERMITTIVITY * valueAt(materials[region].permittivity ?? 1, x, y);
      jacobian[2] = jacobian[7] = weight;
      residual[0] = weight * value[2];
      residual[1] = weight * value[3];
    },
  });
}

function sternCharge(charges: Charges, layer: SternLayer, row: Field, potential: Field, factor: number): Term {
  return weakForm({
    over: { edges: layer.name },
    of: [row, potential, layer.metal],
    integrand({ x, y, level, deviation }, residual, jacobian) {
      jacobian[2] = factor * charges.capacitanceOf(layer, x, y);
      jacobian[1] = -jacobian[2];
      residual[0] = jacobian[2] * (level[2] - level[1] + (deviation[2] - deviation[1]));
    },
  });
}

/**
 * Poisson's equation as the definition of the ions' charge density: ∫ ρv = ∫ ε∇φ·∇v − ∮ σv − ∫ ρ_fixed v.
 *
 * The equation of φ stays the balance of currents, with the displacement current. So every unknown has a pivot of its
 * own, and the equations turn into the electroneutral ones as ε vanishes. `rate` gives this one the units of the others.
 */
export function poisson(cell: Cell, charges: Charges, density: Field, potential: Field, rate: number): Term[] {
  return [
    weakForm({
      over: "everywhere",
      of: [density],
      linear: true,
      integrand({ value }, residual, jacobian) {
        residual[0] = rate * value[0];
        jacobian[0] = rate;
      },
    }),
    displacement(cell, density, potential, rate),
    ...immobileCharges(charges, density, rate),
    ...charges.layers.map((layer) => sternCharge(charges, layer, density, potential, rate)),
  ];
}
