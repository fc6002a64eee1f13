import { type Field, type Operand, trace, valueAt, type WeakForm, weakForm } from "../../forms/terms.ts";
import { segmentAt } from "../../mesh/refined/curve.ts";
import { FARADAY } from "../constants.ts";
import { Coupling } from "../local/coupling.ts";
import { along, type Border } from "../species/media/places.ts";
import { spreadingIn } from "../species/media/steps.ts";
import type { Solutes } from "../species/solutes.ts";

/**
 * How readily a species reaches a face from its slower side, against the fastest diffusion there. A law that is no faster
 * than it need be keeps rounding out of a small leak.
 */
function passage({ cell, phases, species, scales }: Solutes, { regions, segments }: Border, k: number): number {
  const { at } = segmentAt(cell.mesh, cell.mesh.segments[segments[0]], 0.5);
  const sides = regions.map((region) => phases[region]);
  // A stronger solution than the bulk lets more of a co-ion in.
  const excess = Math.max(1, ...species.map(({ charge, bulk }, j) => (charge * bulk === 0 ? 0 : scales[j] / bulk)));
  const permeabilities = sides.map(
    ({ enrichments, diffusivities }) =>
      Math.max(enrichments[k], Math.min(1, excess * enrichments[k])) * valueAt(diffusivities[k], ...at),
  );
  return Math.min(...permeabilities) / Math.max(...sides.flatMap((phase) => spreadingIn(phase, at)));
}

/**
 * What crosses a face at which the ions' concentrations and the potential jump. Each ion is in Donnan's equilibrium across it:
 * c exp(zFφ/RT) over its partition is the same on both sides. It is kept there as a Nernstian couple is, by a rate so high
 * that transport cannot disturb it, under the same ceiling on rate constants, whose effect counts in the error estimate:
 *
 *     N = k (a₁ w − a₂ (1 − w)),   w = 1/(1 + exp(−zδ))
 *
 * Here a is a concentration over its ratio to the bulk's at rest, and δ is how far the step in Fφ/RT is from its value at rest.
 * So a scarce co-ion is held as closely as a plentiful counter-ion, and the law is bounded at any potential.
 */
export function donnanFace(solutes: Solutes, potential: Field, border: Border): WeakForm {
  const { cell, species, fields, counts, regularisation } = solutes;
  const sides = border.regions.map((region) => solutes.phases[region]);
  const [first, second] = sides;
  const of: Operand[] = border.regions.flatMap((region) =>
    [potential, ...fields].map((each) => trace(each, "inside", (k) => k === region)),
  );
  const [n, half] = [of.length, of.length / 2];
  const crossing = [...species.keys()].filter((k) => solutes.jumps(k) && sides.every(({ factors }) => factors[k] > 0));
  // What one mole of each species adds to the equations of one side.
  const rows = crossing.map((k) => Float64Array.from([FARADAY * species[k].charge, ...counts.map((each) => each[k])]));
  const shares = crossing.map((k) => passage(solutes, border, k));
  const coupling = new Coupling(solutes.state);
  const thermal = solutes.thermalVoltage(coupling);
  const [here, there] = sides.map(() => solutes.composition());
  const gradient = new Float64Array(n);
  const form = weakForm({
    over: { edges: along(cell, [border]) },
    of,
    kinked: solutes.hasEquilibria,
    integrand(at, residual, jacobian) {
      const { level, deviation } = at;
      here.load(at, 1, 1, border.regions[0]);
      there.load(at, half + 1, 1, border.regions[1]);
      const volts = valueAt(thermal, at.x, at.y);
      const atRest = volts * (first.medium.donnan - second.medium.donnan);
      const step = (level[0] - level[half] - atRest + (deviation[0] - deviation[half])) / volts;
      for (let i = 0; i < crossing.length; i++) {
        const k = crossing[i];
        const { charge } = species[k];
        const forward = 1 / (1 + Math.exp(-charge * step));
        const backward = 1 / (1 + Math.exp(charge * step));
        const a = here.concentrations[k] / first.enrichments[k];
        const b = there.concentrations[k] / second.enrichments[k];
        const speed = (2 * shares[i] * regularisation.ceiling) / regularisation.now.ceiling;
        const flux = speed * (a * forward - b * backward);
        const row = rows[i];
        for (let r = 0; r < half; r++) {
          residual[r] += row[r] * flux;
          residual[half + r] -= row[r] * flux;
        }
        if (at.wantsJacobian === false) continue;
        gradient[0] = (speed * (a + b) * forward * backward * charge) / volts;
        gradient[half] = -gradient[0];
        here.slopes[k] = (speed * forward) / first.enrichments[k];
        there.slopes[k] = -(speed * backward) / second.enrichments[k];
        for (let f = 1; f < half; f++) {
          gradient[f] = here.slopeBy(f - 1);
          gradient[half + f] = there.slopeBy(f - 1);
        }
        here.slopes[k] = there.slopes[k] = 0;
        for (let r = 0; r < half; r++) {
          for (let j = 0; j < n && row[r] !== 0; j++) {
            jacobian[r * n + j] += row[r] * gradient[j];
            jacobian[(half + r) * n + j] -= row[r] * gradient[j];
          }
        }
      }
    },
  });
  return coupling.form(form);
}
