import { type Integral, integral } from "../../forms/quantities.ts";
import {
  derivative,
  type Field,
  type Operand,
  type Support,
  valueAt,
  type WeakForm,
  weakForm,
} from "../../forms/terms.ts";
import { FARADAY, GAS_CONSTANT } from "../constants.ts";
import { Coupling } from "../local/coupling.ts";
import { combineProperties } from "../local/model.ts";
import type { Property } from "../model.ts";
import { speciatedCurrent } from "./equilibria/migration.ts";
import type { Species } from "./model.ts";
import type { Solutes } from "./solutes.ts";

/** F²/RT Σ z² D c of the bulk. */
export function bulkConductivity(species: readonly Species[], temperature: Property): Property {
  return combineProperties([...species.map(({ diffusivity }) => diffusivity), temperature], (values) => {
    let sum = 0;
    for (let k = 0; k < species.length; k++) sum += species[k].charge ** 2 * values[k] * species[k].bulk;
    return sum * (FARADAY ** 2 / (GAS_CONSTANT * values[species.length]));
  });
}

/** ∇φ, then each field and its gradient. */
function operandsOf({ fields }: Solutes, potential: Field): Operand[] {
  const gradient = (of: Field): Operand[] => [derivative(of, "x"), derivative(of, "y")];
  return [...gradient(potential), ...fields.flatMap((each) => [each, ...gradient(each)])];
}

/** The current that the ions carry in across an edge, times `sign`. Part of it is diffusion, which ∇φ does not show. */
export function ionicCurrent(solutes: Solutes, potential: Field, over: Support, sign: number): Integral {
  if (solutes.hasEquilibria) return speciatedCurrent(solutes, potential, over, sign);
  const { solved, species } = solutes;
  const coupling = new Coupling(solutes.state);
  const mobilities = solutes.mobilities(coupling);
  const here = solutes.composition();
  const { concentrations, slopes } = here;
  const carries = new Float64Array(species.length);
  const current = integral({
    over,
    of: operandsOf(solutes, potential),
    integrand(at, gradient) {
      const { x, y, nx, ny, value } = at;
      here.load(at, 2, 3);
      const { balancing, weights, shares } = here.phase;
      const thermal = valueAt(mobilities.thermal, x, y);
      let conductivity = 0;
      for (let k = 0; k < species.length; k++) {
        carries[k] = sign * FARADAY * valueAt(mobilities.diffusivities[at.region][k], x, y);
        slopes[k] = (species[k].charge ** 2 * carries[k]) / thermal;
        conductivity += slopes[k] * concentrations[k];
      }
      gradient[0] = conductivity * nx;
      gradient[1] = conductivity * ny;
      const field = nx * value[0] + ny * value[1];
      let total = conductivity * field;
      for (let f = 0; f < shares.length; f++) {
        const separates =
          f < solved.length
            ? weights[f] * species[solved[f]].charge * (carries[solved[f]] - carries[balancing])
            : carries[balancing] / FARADAY;
        gradient[2 + 3 * f] = here.slopeBy(f) * field;
        gradient[3 + 3 * f] = separates * nx;
        gradient[4 + 3 * f] = separates * ny;
        total += separates * (nx * value[3 + 3 * f] + ny * value[4 + 3 * f]);
      }
      return total;
    },
  });
  return coupling.integral(current);
}

/** The part of its bulk below which the concentration that an ion migrates with is rounded off, at the moment. */
export function driftFloor({ regularisation }: Solutes, trace: number): number {
  const { floorless, floors, ease } = regularisation.now;
  const floor = floorless ? 0 : trace * floors;
  return ease === 0 ? floor : floor ** (1 - ease);
}

/**
 * Nernst–Planck with electroneutrality, less the bulk's own conduction and plain diffusion, which are linear. Each ion
 * drifts by −zDc∇φ F/RT, and the current is F Σ z N.
 *
 * Where the salt runs out, an undershoot would make the conductivity negative. So c drifts as |c|, rounded off
 * below the part `trace` of its bulk.
 */
export function migration(solutes: Solutes, potential: Field, trace: number): WeakForm {
  const { fields, solved, species } = solutes;
  const coupling = new Coupling(solutes.state);
  const { diffusivities: byRegion, thermal: localThermal } = solutes.mobilities(coupling);
  const here = solutes.composition();
  const { concentrations } = here;
  const of = operandsOf(solutes, potential);
  const n = of.length;
  const drifting = new Float64Array(species.length);
  const slopes = new Float64Array(species.length);
  const form = weakForm({
    over: "everywhere",
    of,
    integrand(at, residual, jacobian) {
      const { x, y, value } = at;
      here.load(at, 2, 3);
      const { rest, balancing, weights } = here.phase;
      const diffusivities = byRegion[at.region];
      const other = species[balancing];
      const least = driftFloor(solutes, trace);
      const thermal = valueAt(localThermal, x, y);
      let gained = 0;
      for (let k = 0; k < species.length; k++) {
        const { charge } = species[k];
        const bulk = rest[k];
        const c = concentrations[k];
        const root = Math.sqrt(c * c + (least * bulk) ** 2);
        drifting[k] = bulk > 0 ? root : c;
        slopes[k] = bulk > 0 ? c / root : 1;
        gained += (FARADAY * charge * charge * valueAt(diffusivities[k], x, y) * (drifting[k] - bulk)) / thermal;
      }
      const otherDiffusivity = valueAt(diffusivities[balancing], x, y);
      for (let axis = 0; axis < 2; axis++) {
        residual[axis] = gained * value[axis];
        jacobian[axis * n + axis] = gained;
      }
      for (let f = 0, u = 2; f < fields.length; f++, u += 3) {
        if (weights[f] === 0) continue;
        const k = solved[f];
        const { charge } = species[k];
        const diffusivity = valueAt(diffusivities[k], x, y);
        const mobility = (charge * diffusivity) / thermal;
        const conducts =
          FARADAY * charge * (mobility * slopes[k] - (other.charge * otherDiffusivity * slopes[balancing]) / thermal);
        const separates = FARADAY * charge * (diffusivity - otherDiffusivity);
        for (let axis = 0; axis < 2; axis++) {
          const row = u + 1 + axis;
          residual[row] = mobility * drifting[k] * value[axis];
          jacobian[row * n + axis] = mobility * drifting[k];
          jacobian[row * n + u] = mobility * slopes[k] * value[axis];
          residual[axis] += separates * value[row];
          jacobian[axis * n + u] = conducts * value[axis];
          jacobian[axis * n + row] = separates;
        }
      }
    },
  });
  return coupling.form(form);
}
